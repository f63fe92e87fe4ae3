import {errorMessage} from '../base/text';
import {summariesOf} from '../coverage/summarize';
import type {Failure} from '../failures/Failure';
import {failingSourcePaths} from '../failures/locateFailure';
import {removeQuotedSource} from '../failures/quotedSource';
import {evaluateGates, planGates, type GateSettings} from '../gates/evaluateGates';
import type {Gate} from '../gates/Gate';
import type {GateInput} from '../gates/plannedGate';
import type {SlowImport} from '../hints/slowestImports';
import {timeHints} from '../hints/timeHints';
import type {RunHistory} from '../history/RunHistory';
import {OWN_SHELL} from '../io/ownShell';
import type {Terminal} from '../io/terminal';
import {filterReason} from '../model/run';
import {compareFiles, hasRun} from '../model/testFile';
import {timeOf} from '../model/time';
import {resolveOptionPath} from '../options/resolveOptionPath';
import type {Options} from '../options/table';
import {planOutputs, tryOrWarn, writeOutputs, type LiveRun, type Output} from '../output/outputs';
import {pathFormatter} from '../output/text/layout';
import {textSummary} from '../output/text/textSummary';
import {locateFailures} from '../project/locateFailures';
import {readSources, sourceReader} from '../project/readSources';
import type {Report} from '../report/Report';
import {statisticsOf, withHistory, type Statistics} from '../report/statistics';
import {decideVerdict} from '../report/verdict';
import {summarize} from '../summary/summarize';
import {describeSetAside} from '../summary/Summary';
import type {Suspicion} from '../suspects/Suspicion';
import {asString} from '../wording/text';

export interface Destination extends LiveRun {
  terminal: Terminal;
  /** The folder that relative output paths start from. */
  outputDir: string;
  /** Outputs to write besides those that are set in the options, such as a shard file. */
  extraOutputs: Output[];
  /** Leaves the tests out of the text summary, and does not use the history. */
  coverageOnly?: boolean;
  onlyReadsHistory?: boolean;
  /** True if the run is only a part of what its history records. */
  isRecordedByMerge?: boolean;
  /** The absolute paths of all that the run writes or a merge reads, which are no changes of the user's. */
  writtenPaths?: string[];
  /** For example `1/4`, if the run is one of several shards. */
  shard?: string;
}

export interface PublishResult {
  report: Report;
  /** The failed gates that Jest does not enforce by itself. */
  failedGates: Gate[];
  outputPaths: string[];
  /** True if an output could not be written. A warning has already said which, and why. */
  outputFailed: boolean;
}

type Warn = (message: string) => void;

/** Advice must never cost the report. If `work` fails, a warning says so. */
async function adviceOrWarning<T>(
  what: string,
  warn: Warn,
  work: () => T | Promise<T>,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    warn(`Could not find ${what}: ${errorMessage(error)}`);
    return undefined;
  }
}

/** Counts the tests and locates the failures. Under `includeSource: false`, they then lose the code that they quote. */
function locatedStatistics({run, rootDir}: GateInput, options: Options): Statistics {
  const statistics = statisticsOf(run.files, options.slowThreshold);
  // A compiler's quotation helps to find the line, so it is still needed here.
  locateFailures(run, [...statistics.failures, ...statistics.quarantined], rootDir);
  if (options.includeSource) return statistics;
  removeQuotedSource(run);
  return statisticsOf(run.files, options.slowThreshold);
}

async function historyOf(
  subject: GateInput,
  options: Options,
  {outputDir, coverageOnly, onlyReadsHistory, isRecordedByMerge}: Destination,
  warn: Warn,
): Promise<RunHistory | undefined> {
  if (!options.historyFile || coverageOnly) return undefined;
  const {compareAndRecord} = await import('./compareAndRecord');
  return compareAndRecord(subject, {
    file: resolveOptionPath(outputDir, options.historyFile),
    limit: options.historyLimit,
    title: options.title,
    onlyRead: onlyReadsHistory || isRecordedByMerge,
    awaitsMerge: isRecordedByMerge,
    warn,
  });
}

async function suspicionOf(
  {run, rootDir, git}: GateInput,
  failures: readonly Failure[],
  {changedLines, diff, includeSource}: Options & GateSettings,
  {history, writtenPaths}: {history?: RunHistory; writtenPaths: string[]},
  warn: Warn,
): Promise<Suspicion | undefined> {
  if (failures.length === 0 || !run.coverage) return undefined;
  const {findSuspects} = await import('../suspects/findSuspects');
  return findSuspects(run, failures, {
    rootDir,
    git,
    warn,
    includeSource,
    writtenPaths,
    baseOption: changedLines ? changedLines.base : undefined,
    diff,
    lastPassingCommit: history?.lastPassingCommit,
  });
}

async function slowImportsOf({run, rootDir}: GateInput): Promise<SlowImport[] | undefined> {
  if (!run.imports) return undefined;
  const {slowestImports} = await import('../hints/slowestImports');
  return slowestImports(run.imports, sourceReader(run, rootDir));
}

function warnAboutGates(failedGates: readonly Gate[], terminal: Terminal): void {
  for (const {name, findings} of failedGates) {
    for (const {status, text} of findings) {
      if (status === 'failed') terminal.warn(`${name}: ${asString(text)}`);
    }
  }
}

/**
 * Evaluates the gates, decides the verdict and writes every output. The reporter and the command both end here, so a
 * merged run is reported exactly as a direct one is.
 */
export async function publishRun(
  subject: Omit<GateInput, 'summaries'>,
  options: Options & GateSettings,
  destination: Destination,
): Promise<PublishResult> {
  const {terminal, outputDir, extraOutputs, coverageOnly, shard} = destination;
  const {run, rootDir, git} = subject;
  const warn: Warn = message => {
    // A run that fails late is published twice.
    if (run.warnings.includes(message)) return;
    run.warnings.push(message);
    // The text summary includes the run's warnings. Without it, they have to be printed here.
    if (!options.summary) terminal.warn(message);
  };
  run.files.sort(compareFiles);
  run.rerun = {...run.rerun, shell: OWN_SHELL};
  const statistics = locatedStatistics(subject, options);
  const coverage = summariesOf(run);
  const plannedGates = planGates(options);
  const gates = await evaluateGates(plannedGates, {...subject, summaries: coverage, warn});
  const embedsSources =
    options.includeSource && (options.htmlFile || extraOutputs.some(output => output.usesSources));
  const failingPaths = embedsSources
    ? failingSourcePaths([...statistics.failures, ...statistics.quarantined])
    : [];
  if (embedsSources) readSources(run, failingPaths, rootDir);
  const history = await historyOf({...subject, summaries: coverage}, options, destination, warn);
  if (history) statistics.failures = withHistory(statistics.failures, history);
  const suspicion = await adviceOrWarning('suspects', warn, () =>
    suspicionOf(
      subject,
      statistics.failures,
      options,
      {history, writtenPaths: destination.writtenPaths ?? []},
      warn,
    ),
  );
  const slowImports = await adviceOrWarning('the slowest imports', warn, () => slowImportsOf(subject));
  if (git.warning) warn(git.warning);
  // The sources cannot be dropped earlier, because the steps above read them.
  if (!options.includeSource) run.sources.clear();
  const time = timeOf(run);
  const hints = await adviceOrWarning('hints', warn, () => timeHints(run, time));
  const report: Report = {
    title: options.title,
    slowThresholdMs: options.slowThreshold,
    slowCount: options.slowCount,
    includeSource: options.includeSource,
    noTestsRan: !coverageOnly && !run.files.some(file => file.tests.some(hasRun)),
    partialReason: filterReason(run) ?? (shard && `this is only shard ${shard}`),
    run,
    coverage,
    gates,
    ...statistics,
    failingSourcePaths: failingPaths,
    history,
    suspicion,
    time,
    slowImports,
    hints: hints ?? [],
    ...decideVerdict(run, statistics.counts, gates),
  };

  const plannedOutputs = [...extraOutputs, ...planOutputs(options, outputDir, destination)];
  const writtenOutputs = await writeOutputs(plannedOutputs, report, terminal);
  // A shard leaves the annotations to the merge, which sees all failures and the changed lines.
  if (options.githubAnnotations && !subject.awaitsMerge) {
    await tryOrWarn('print the annotations', terminal, async () => {
      const {printAnnotations} = await import('../output/githubAnnotations');
      printAnnotations(report, terminal);
    });
  }
  const failedGates = gates.filter((gate, i) => gate.status === 'failed' && !plannedGates[i]?.enforcedByJest);
  if (options.summary) {
    await tryOrWarn('print the summary', terminal, async () => {
      const text = textSummary(await summarize(report), {
        isBrief: options.summary === 'brief',
        colour: terminal.colour,
        slowCount: options.slowCount,
        outputs: writtenOutputs,
        coverageOnly,
        showPath: pathFormatter(rootDir),
      });
      terminal.print(text);
    });
  } else {
    // Even without a summary, a run must not fail in silence, or set a failure aside.
    warnAboutGates(failedGates, terminal);
    if (report.counts.quarantined > 0) terminal.warn(`${describeSetAside(report.counts)}.`);
  }
  return {
    report,
    failedGates,
    outputPaths: plannedOutputs.map(output => output.path),
    outputFailed: writtenOutputs.length < plannedOutputs.length,
  };
}

import {summariesOf} from '../coverage/summarize';
import {evaluateGates, planGates, type GateSettings} from '../gates/evaluateGates';
import type {Subject} from '../gates/plannedGate';
import type {Terminal} from '../io/terminal';
import type {Gate, Report} from '../model/report';
import {statisticsOf, withHistory} from '../model/statistics';
import {compareFiles} from '../model/testFile';
import {timeOf} from '../model/time';
import {decideVerdict} from '../model/verdict';
import {resolveOptionPath} from '../options/resolveOptionPath';
import type {Options} from '../options/table';
import {attempt, planOutputs, writeOutputs, type Output} from '../output/outputs';
import {pathShower} from '../output/text/layout';
import {textSummary} from '../output/text/textSummary';
import {locateFailures} from '../project/locateFailures';
import {readSources} from '../project/readSources';
import {timeHints} from '../hints/timeHints';

interface Destination {
  terminal: Terminal;
  /** Where output paths start from. */
  outputDir: string;
  extraOutputs: Output[];
  /** Leave the tests out of the text summary. */
  coverageOnly?: boolean;
  onlyReadsHistory?: boolean;
  /** Takes the text summary, in place of the terminal. */
  holdSummary?: (text: string) => void;
}

export interface Outcome {
  report: Report;
  /** The failed gates that Jest does not enforce by itself. */
  failedGates: Gate[];
  outputPaths: string[];
  /** Some output could not be written; the terminal has been told which, and why. */
  outputFailed: boolean;
}

/** Where the reporter and the command both end: a run goes in, outputs are written, the verdict comes out. */
export async function publishRun(
  subject: Omit<Subject, 'summaries'>,
  options: Options & GateSettings,
  {terminal, outputDir, extraOutputs, coverageOnly, onlyReadsHistory, holdSummary}: Destination,
): Promise<Outcome> {
  const {run, rootDir} = subject;
  run.files.sort(compareFiles);
  const coverage = summariesOf(run);
  const plannedGates = planGates(options);
  const gates = await evaluateGates(plannedGates, {...subject, summaries: coverage});
  const statistics = statisticsOf(run.files, options.slowThreshold);
  locateFailures(run, statistics.failures, rootDir);
  const history =
    options.historyFile && !coverageOnly
      ? await (
          await import('../history/consultHistory')
        ).consultHistory(run, coverage, {
          file: resolveOptionPath(outputDir, options.historyFile),
          limit: options.historyLimit,
          onlyRead: onlyReadsHistory,
          isPart: subject.awaitsMerge,
          warn: message => (options.summary ? run.warnings.push(message) : terminal.warn(message)),
        })
      : undefined;
  if (history) statistics.failures = withHistory(statistics.failures, history);
  // Only now, because the gates read them too.
  if (!options.includeSource) run.sources.clear();
  else if (options.htmlFile || extraOutputs.some(output => output.usesSources)) {
    readSources(run, statistics.failures, rootDir);
  }
  const time = timeOf(run);
  const report: Report = {
    title: options.title,
    slowThresholdMs: options.slowThreshold,
    includeSource: options.includeSource,
    noTestsRan: !coverageOnly && statistics.counts.passed + statistics.counts.failed === 0,
    run,
    coverage,
    gates,
    ...statistics,
    history,
    time,
    hints: timeHints(run, time),
    ...decideVerdict(run, statistics.counts, gates),
  };

  const planned = [...extraOutputs, ...planOutputs(options, outputDir)];
  const outputs = await writeOutputs(planned, report, terminal);
  // A shard leaves them to the merge, which sees all failures and the changed lines.
  if (options.githubAnnotations && !subject.awaitsMerge) {
    await attempt('print the annotations', terminal, async () =>
      (await import('../output/githubAnnotations')).printAnnotations(report, terminal),
    );
  }
  const failedGates = gates.filter((gate, i) => gate.status === 'failed' && !plannedGates[i]?.enforcedByJest);
  if (options.summary) {
    await attempt('print the summary', terminal, () => {
      const text = textSummary(report, {
        colour: terminal.colour,
        slowCount: options.slowCount,
        outputs,
        coverageOnly,
        showPath: pathShower(rootDir),
      });
      if (holdSummary) holdSummary(text);
      else terminal.print(text);
    });
  } else {
    // Even without a summary, a run must not fail in silence.
    for (const {name, findings} of failedGates) {
      for (const {status, text} of findings) if (status === 'failed') terminal.warn(`${name}: ${text}`);
    }
  }
  return {
    report,
    failedGates,
    outputPaths: planned.map(output => output.path),
    outputFailed: outputs.length < planned.length,
  };
}

import path from 'node:path';
import {hasCoverageGates, planGates} from '../gates/evaluateGates';
import {findInputs} from '../inputs/findInputs';
import {mergeInputs, type MergedInputs} from '../inputs/mergeInputs';
import type {Terminal} from '../io/terminal';
import type {Run} from '../model/run';
import {hasFailed} from '../model/testFile';
import {resolveOptionPath} from '../options/resolveOptionPath';
import {withDefaults, type Options, type ReporterOptions} from '../options/table';
import {planOutputs} from '../output/outputs';
import {publishRun} from '../pipeline/publishRun';
import {Git} from '../project/Git';
import {pullRequestBase} from '../project/readOrigin';
import {printableLine} from '../wording/plainText';
import {EXIT, type ExitStatus} from './Command';
import {checkReporterNames, coverageOutputFiles, coverageOutputs} from './coverageOutputs';
import type {Flags} from './flags';
import {protectInputs} from './protectInputs';
import {readUserSettings, type UserSettings} from './readUserSettings';
import {resolveReportOptions} from './resolveReportOptions';

function withoutTests(run: Run): Run {
  const warnings = run.files.some(hasFailed)
    ? [...run.warnings, 'Tests failed in this run. check judges only its coverage; merge judges both.']
    : run.warnings;
  return {
    ...run,
    warnings,
    files: [],
    errors: [],
    snapshotsFailed: false,
    obsoleteSnapshotFiles: [],
    openHandles: undefined,
    quarantineEntries: undefined,
  };
}

function filesToWriteOf(userOptions: ReporterOptions, flags: Flags): string[] {
  const {historyFile} = userOptions;
  const reportFiles = planOutputs(withDefaults(userOptions), process.cwd()).map(output => output.path);
  const filesToWrite = [...reportFiles, ...coverageOutputFiles(flags)];
  if (historyFile) filesToWrite.push(historyFile);
  return filesToWrite;
}

/** True if a flag or an environment variable, and not just a shard file, turns a coverage gate on. */
function userAskedForCoverageGate(user: UserSettings, options: Options, {recorded}: MergedInputs): boolean {
  if (user.thresholdsFile !== undefined) return true;
  if (hasCoverageGates(withDefaults(user.options))) return true;
  // A value that is not the one from the shard files comes from the user.
  return options.changedLines !== undefined && options.changedLines !== recorded.options.changedLines;
}

/** Runs the `merge` command or, with `gatesOnly`, the `check` command. */
export async function reportOnInputs(
  inputs: string[],
  flags: Flags,
  terminal: Terminal,
  {gatesOnly = false, defaults = {}} = {},
): Promise<ExitStatus> {
  const user = await readUserSettings(flags, terminal, defaults);
  await checkReporterNames(flags);
  const inputFiles = await findInputs(inputs, {terminal, acceptSummary: gatesOnly});
  const {baselineFile, historyFile} = user.options;
  const filesToWrite = filesToWriteOf(user.options, flags);
  protectInputs(baselineFile ? [...inputFiles, baselineFile] : inputFiles, filesToWrite, flags);
  if (user.options.githubSummary && !process.env.GITHUB_STEP_SUMMARY) {
    terminal.warn('--github-summary has no effect: GITHUB_STEP_SUMMARY is not set.');
  }

  const findRecordedSpans = async () => {
    const {recordedSpansIn} = await import('../pipeline/compareAndRecord');
    return historyFile ? recordedSpansIn(resolveOptionPath(process.cwd(), historyFile)) : [];
  };
  const merged = await mergeInputs(inputFiles, flags, {acceptSummary: gatesOnly, findRecordedSpans});
  const options = await resolveReportOptions(inputs, merged, user, flags);
  const [shardsHistory] = merged.recorded.historyFiles;
  if (shardsHistory && user.options.historyFile === undefined && !gatesOnly) {
    // An input must not choose which files are written, so the user has to name it.
    const file = path.relative('.', path.resolve(merged.rootDir, shardsHistory));
    terminal.warn(
      `The shards used a history. To compare this run with it and record it, add --history-file ${printableLine(file)}`,
    );
  }
  if (gatesOnly) {
    const failedInPackages = options.failedInPackages?.filter(({gate}) => /coverage/.test(gate));
    Object.assign(options, {failOnFlaky: false, failOnOpenHandles: false, failedInPackages});
  }
  const run = gatesOnly ? withoutTests(merged.run) : merged.run;
  // Inputs other than shard files do not name their pull request, but the job that merges them builds the same one.
  if (!run.origin.baseBranch) run.origin = {...run.origin, ...pullRequestBase(process.env)};
  if (gatesOnly && planGates(options).length === 0) {
    throw new Error(
      'There is nothing to check. Give --thresholds, --changed-lines-base, --diff-file or --baseline-file.',
    );
  }
  if (!run.summaries && !run.coverage) {
    if (gatesOnly) throw new Error('There is nothing to check: no input has coverage.');
    const expectsCoverage =
      userAskedForCoverageGate(user, options, merged) || merged.recorded.coverageIsMissing;
    if (expectsCoverage) run.coverageFault = 'no input has coverage';
  }

  const outcome = await publishRun({run, rootDir: merged.rootDir, git: new Git(merged.rootDir)}, options, {
    terminal,
    outputDir: process.cwd(),
    writtenPaths: [...inputFiles, ...filesToWrite, flags.coverageDir ?? 'coverage'].map(file =>
      path.resolve(file),
    ),
    onlyReadsHistory: merged.isAllOlder,
    coverageOnly: gatesOnly || !merged.hasTests,
    extraOutputs: coverageOutputs(flags, merged.rootDir),
  });
  if (outcome.outputFailed) return EXIT.badInput;
  if (!outcome.report.success) return EXIT.failed;
  const acceptsIncompleteRun = flags.allowMissingShards || flags.skipInvalid;
  if (run.incomplete.length > 0 && !acceptsIncompleteRun) return EXIT.badInput;
  return EXIT.passed;
}

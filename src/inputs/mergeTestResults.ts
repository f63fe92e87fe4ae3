import {sumOf} from '../base/numbers';
import {relativePath} from '../base/paths';
import {groupBy, unique} from '../base/records';
import {plural} from '../base/text';
import type {OpenHandles} from '../model/openHandles';
import type {EntryMatch} from '../model/quarantine';
import {emptyRun, type Run} from '../model/run';
import type {TestFile} from '../model/testFile';
import {fileLabel} from '../wording/format';

function repeatedFileWarnings(files: TestFile[]): string[] {
  const repeated = [...groupBy(files, fileLabel)].filter(([, sameLabel]) => sameLabel.length > 1);
  const [first] = repeated;
  if (!first) return [];
  const [firstLabel] = first;
  return [
    `${plural(repeated.length, 'test file')} ran in more than one input, and each run is counted. The first is ${firstLabel}.`,
  ];
}

/**
 * A rerun context holds what is needed to build the command that reruns a test. The merged run has only one, so if the
 * runs have different contexts, each test file keeps the context of its own run.
 */
function keepDifferingRerunContexts(runs: readonly Run[]): void {
  const distinctContexts = new Set(runs.map(run => JSON.stringify(run.rerun)));
  if (distinctContexts.size <= 1) return;
  for (const run of runs) {
    for (const file of run.files) file.rerun = run.rerun;
  }
}

function mergeOpenHandles(runs: readonly Run[]): OpenHandles | undefined {
  const all = runs.flatMap(run => run.openHandles ?? []);
  if (all.length === 0) return undefined;
  return {found: all.flatMap(({found}) => found), watchedFiles: sumOf(all, each => each.watchedFiles)};
}

function mergeEntryMatches(runs: readonly Run[]): EntryMatch[] {
  // In a file that packages share, each of them takes a path from `rootDir` for its own. It is enough that one has the test.
  const keyInPackage = ({file, name, project}: EntryMatch, {rerun}: Run): string =>
    JSON.stringify([relativePath(`/${rerun.packageFolder ?? ''}`, `/${file}`), name, project]);
  const entries = runs.flatMap(run =>
    (run.quarantineEntries ?? []).map(entry => ({entry, key: keyInPackage(entry, run)})),
  );
  const matchedKeys = new Set(entries.flatMap(({entry, key}) => (entry.hasMatched ? key : [])));
  const all = entries.flatMap(({entry, key}) => (entry.hasMatched || !matchedKeys.has(key) ? entry : []));
  const byEntry = groupBy(all, ({file, name, project}) => JSON.stringify([file, name, project]));
  return [...byEntry.values()].map(matches => ({
    ...matches[0],
    hasMatched: matches.some(each => each.hasMatched),
    coveredTests: Math.max(...matches.map(each => each.coveredTests ?? 0)) || undefined,
  }));
}

/**
 * Merges the test results of several runs. Coverage, sources, attachments and `filter` are left to the caller. If
 * there are no runs, `now` is the start and end time of the result.
 */
export function mergeTestResults(runs: readonly Run[], now: number): Run {
  const [first] = runs;
  if (!first) return emptyRun(now);
  keepDifferingRerunContexts(runs);
  const files = runs.flatMap(run => run.files);
  const {origin} = runs.find(run => run.origin.commit) ?? first;
  return {
    ...emptyRun(now),
    startTime: runs.reduce((time, run) => Math.min(time, run.startTime), Infinity),
    endTime: runs.reduce((time, run) => Math.max(time, run.endTime), 0),
    files,
    unmeasuredPaths: unique(runs.flatMap(run => run.unmeasuredPaths ?? [])),
    obsoleteSnapshotFiles: unique(runs.flatMap(run => run.obsoleteSnapshotFiles)),
    openHandles: mergeOpenHandles(runs),
    quarantineEntries: mergeEntryMatches(runs),
    snapshotsFailed: runs.some(run => run.snapshotsFailed),
    usesFastCoverage: runs.some(run => run.usesFastCoverage),
    cacheIsOff: runs.some(run => run.cacheIsOff),
    errors: unique(runs.flatMap(run => run.errors)),
    incomplete: unique(runs.flatMap(run => run.incomplete)),
    warnings: unique([...runs.flatMap(run => run.warnings), ...repeatedFileWarnings(files)]),
    origin: {...origin, clean: runs.every(run => run.origin.clean)},
    seed: runs.every(run => run.seed === first.seed) ? first.seed : undefined,
    hasShuffledInput: runs.some(run => run.seed !== undefined),
    rerun: first.rerun,
  };
}

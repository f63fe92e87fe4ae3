import {getOrCreate, groupBy} from '../base/records';
import {compareText} from '../base/text';
import {hasLines, stemOf, testFilesOf, type CoverageRecord} from '../model/coverageByTestFile';
import type {Failure} from '../model/statistics';
import type {ChangedPlace, Suspect} from '../model/suspects';
import type {TestFile} from '../model/testFile';
import {userFrames, userFramesOfEach} from './stack';

const MAX_SUSPECTS = 10;

/**
 * A suite that fails to run leaves no coverage. All that it is known to have run are the lines in its stack, so this
 * makes records of those, by source file.
 */
export function recordsFromStacks(failures: readonly Failure[]): Map<string, CoverageRecord[]> {
  const recordsBySource = new Map<string, CoverageRecord[]>();
  for (const {file, errors} of failures.filter(({file}) => file.tests.length === 0)) {
    const framePoints = userFramesOfEach(errors)
      .flat()
      .map(({point}) => point);
    const points = file.failedAt ? [file.failedAt, ...framePoints] : framePoints;
    for (const [path, pointsInSource] of groupBy(points, point => point.path)) {
      const lines = pointsInSource.flatMap(({line}) => line ?? []);
      if (path !== file.path) {
        getOrCreate(recordsBySource, path, () => []).push({files: [file], called: true, lines});
      }
    }
  }
  return recordsBySource;
}

/** A source file with changes. */
export interface ChangedSource {
  path: string;
  lineCount: number;
  places: ChangedPlace[];
  /** Whether a line was added or changed, even if it is only a comment or a bracket. */
  isChanged: (line: number) => boolean;
  records: readonly CoverageRecord[];
}

type Tally = Pick<Suspect, 'failingFiles' | 'passingFiles'>;

function tally(records: readonly CoverageRecord[], failing: ReadonlySet<TestFile>): Tally {
  const testFiles = testFilesOf(records);
  const failingFiles = testFiles.filter(file => failing.has(file)).length;
  return {failingFiles, passingFiles: testFiles.length - failingFiles};
}

function ranPlace({lines, functions}: CoverageRecord, {ranWith}: ChangedPlace): boolean {
  if (ranWith === 'module') return true;
  if ('statementLine' in ranWith) return lines?.includes(ranWith.statementLine) ?? false;
  const [first, last] = ranWith.functionLines;
  return functions?.some(range => range[0] === first && range[1] === last) ?? false;
}

/** Most test files load a module without using it, so loading counts only if no failing file called into it. */
function wholeFileSuspect(source: ChangedSource, failing: ReadonlySet<TestFile>): Suspect {
  const {path, lineCount, places, records} = source;
  const callers = tally(
    records.filter(({called}) => called),
    failing,
  );
  const line = Math.min(...places.map(({lines: [first], deletedAt}) => deletedAt ?? first));
  const counts = callers.failingFiles > 0 ? callers : tally(records, failing);
  return {path, lines: [1, lineCount], line, isWholeFile: true, ...counts};
}

/** Whether `next` goes on where `previous` ends: in the same block of changed lines, or in the same function. */
function continues(previous: Suspect, next: Suspect, {isChanged}: ChangedSource): boolean {
  if (previous.deletedAt !== undefined || next.deletedAt !== undefined) {
    return previous.deletedAt !== undefined && String(previous.lines) === String(next.lines);
  }
  for (let line = previous.lines[1] + 1; line < next.lines[0]; line++) {
    if (!isChanged(line)) return false;
  }
  return true;
}

/** Neighbouring places that the same test files ran make one suspect. */
function suspectsIn(source: ChangedSource, failing: ReadonlySet<TestFile>): Suspect[] {
  const {path, places, records} = source;
  if (places.length === 0) return [];
  if (!hasLines(records)) return [wholeFileSuspect(source, failing)];
  const suspects: Suspect[] = [];
  let previousRecords: CoverageRecord[] = [];
  for (const place of places) {
    const {lines, deletedAt} = place;
    const placeRecords = records.filter(record => ranPlace(record, place));
    const suspect = {path, lines, deletedAt, line: deletedAt ?? lines[0], ...tally(placeRecords, failing)};
    const hasSameRecords =
      placeRecords.length === previousRecords.length &&
      placeRecords.every((record, i) => record === previousRecords[i]);
    const previous = suspects.at(-1);
    if (previous && hasSameRecords && continues(previous, suspect, source)) {
      previous.lines = [previous.lines[0], lines[1]];
    } else {
      suspects.push(suspect);
    }
    previousRecords = placeRecords;
  }
  return suspects;
}

/**
 * The Ochiai score is `failing / sqrt(allFailing * (failing + passing))`. This has the same order, and gives exactly
 * equal results for equal scores.
 */
const scoreOf = ({failingFiles, passingFiles}: Tally): number =>
  failingFiles ** 2 / (failingFiles + passingFiles);

/**
 * Ranks the changes that failing test files ran. Among equal scores, lines in a failure's stack come first, and then
 * source files that a failing test file is named after.
 */
export function rankSuspects(sources: readonly ChangedSource[], failures: readonly Failure[]): Suspect[] {
  const failing = new Set(failures.map(({file}) => file));
  const failingStems = new Set([...failing].map(({path}) => stemOf(path)));
  const errors = new Set(failures.flatMap(failure => failure.errors));
  const stackPoints = [...errors].flatMap(error => [...userFrames(error)].map(({point}) => point));

  const candidates = sources
    .flatMap(source => suspectsIn(source, failing))
    .filter(suspect => suspect.failingFiles > 0)
    .map(suspect => {
      const [first, last] = suspect.lines;
      const isInStack = stackPoints.some(
        ({path, line}) => path === suspect.path && first <= line && line <= last,
      );
      return {suspect, isInStack, isNamedAlike: failingStems.has(stemOf(suspect.path))};
    });
  candidates.sort(
    (a, b) =>
      scoreOf(b.suspect) - scoreOf(a.suspect) ||
      Number(b.isInStack) - Number(a.isInStack) ||
      Number(b.isNamedAlike) - Number(a.isNamedAlike) ||
      compareText(a.suspect.path, b.suspect.path) ||
      a.suspect.line - b.suspect.line,
  );
  return candidates.slice(0, MAX_SUSPECTS).map(({suspect}) => suspect);
}

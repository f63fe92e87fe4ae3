import {basename} from 'node:path/posix';
import {getOrCreate, groupBy} from '../base/records';
import {compareText} from '../base/text';
import type {Failure} from '../failures/Failure';
import {userFramesOfEach} from '../failures/stack';
import {hasLines, stemOf, testFilesOf, type CoverageRecord} from '../model/coverageByTestFile';
import {fullNameOf, type TestFile} from '../model/testFile';
import type {Reading, RunPlace} from './changedPlaces';
import type {Suspect} from './Suspicion';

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
  places: RunPlace[];
  /** Whether a line was added or changed, even if it is only a comment or a bracket. */
  isChanged: (line: number) => boolean;
  records: readonly CoverageRecord[];
  among?: Suspect['among'];
}

type Tally = Pick<Suspect, 'failingFiles' | 'passingFiles'>;

function tally(records: readonly CoverageRecord[], failing: ReadonlySet<TestFile>): Tally {
  const testFiles = testFilesOf(records);
  const failingFiles = testFiles.filter(file => failing.has(file)).length;
  return {failingFiles, passingFiles: testFiles.length - failingFiles};
}

/** Most test files load a module without using it, so loading counts only if no failing file called into it. */
function wholeFileSuspect(source: ChangedSource, failing: ReadonlySet<TestFile>): Suspect {
  const {path, lineCount, places, records} = source;
  const callers = tally(
    records.filter(({called}) => called),
    failing,
  );
  const line = places.reduce((least, {lines, deletedAt}) => Math.min(least, deletedAt ?? lines[0]), Infinity);
  const counts = callers.failingFiles > 0 ? callers : {...tally(records, failing), isUncalled: true};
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

/** A place counts by its likelier reading. Neighbouring places that the same test files ran make one suspect. */
function suspectsIn(source: ChangedSource, failing: ReadonlySet<TestFile>): Suspect[] {
  const {path, places, records} = source;
  if (places.length === 0) return [];
  if (!hasLines(records)) return [wholeFileSuspect(source, failing)];
  const suspects: Suspect[] = [];
  // Most places of a file were run by the same few groups of records, so each group is counted only once.
  const talliesByGroup = new Map<string, Tally>();
  let previousGroup: string | undefined;
  const positions = new Map(records.map((record, i) => [record, i]));
  const count = ({records: ran, isAround}: Reading) => {
    const group = ran.map(record => positions.get(record)).join();
    return {group, isAround, counts: getOrCreate(talliesByGroup, group, () => tally(ran, failing))};
  };
  for (const {readings, isDefinition, ...place} of places) {
    const {lines, deletedAt} = place;
    const counted = readings.map(count);
    const callers = isDefinition && counted[0]?.counts.failingFiles ? counted[0] : undefined;
    const {group, counts, isAround} =
      callers ?? counted.reduce((best, next) => (scoreOf(next.counts) > scoreOf(best.counts) ? next : best));
    const suspect = {
      path,
      ...place,
      line: deletedAt ?? lines[0],
      ...counts,
      isAround,
      isUncalled: isDefinition && !callers,
    };
    const previous = suspects.at(-1);
    if (
      previous &&
      group === previousGroup &&
      !previous.isUncalled === !suspect.isUncalled &&
      continues(previous, suspect, source)
    ) {
      previous.lines = [previous.lines[0], lines[1]];
      previous.isAround ||= isAround;
    } else {
      suspects.push(suspect);
    }
    previousGroup = group;
  }
  return suspects;
}

/**
 * The Ochiai score is `failing / sqrt(allFailing * (failing + passing))`. This has the same order, and gives exactly
 * equal results for equal scores.
 */
const scoreOf = ({failingFiles, passingFiles}: Tally): number =>
  failingFiles ** 2 / (failingFiles + passingFiles || 1);

/** A deletion stands for the function around it, which may have changed lines too. Only the likelier one is listed. */
function withoutOverlaps(ranked: readonly Suspect[]): Suspect[] {
  const listed: Suspect[] = [];
  for (const suspect of ranked) {
    const [first, last] = suspect.lines;
    const overlapping = listed.find(
      ({path, lines}) => path === suspect.path && lines[0] <= last && first <= lines[1],
    );
    if (overlapping) overlapping.deletedAt ??= suspect.deletedAt;
    else if (listed.length < MAX_SUSPECTS) listed.push(suspect);
  }
  return listed;
}

/** `parseHTMLDate` has the words parse, html and date. */
const wordsIn = (text: string): string[] =>
  text.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu)?.map(word => word.toLowerCase()) ?? [];

/**
 * Ranks the changes that failing test files ran. Among equal scores, lines in a failure's stack come first, then
 * source files that a failing test file is named after, and then those whose names share words with failing tests.
 */
export function rankSuspects(sources: readonly ChangedSource[], failures: readonly Failure[]): Suspect[] {
  const failing = new Set(failures.map(({file}) => file));
  const failingStems = new Set([...failing].map(({path}) => stemOf(path)));
  const wordsOfFailures = new Set(failures.flatMap(({test}) => (test ? wordsIn(fullNameOf(test)) : [])));
  const frames = failures.flatMap(({errors}) => userFramesOfEach(errors).flat());
  const linesInStacks = new Set(frames.map(({point}) => `${point.path}:${point.line}`));
  const hasLineInStack = ({path, lines: [first, last]}: Suspect): boolean => {
    for (let line = first; line <= last; line++) if (linesInStacks.has(`${path}:${line}`)) return true;
    return false;
  };

  const candidates = sources
    .flatMap(source => suspectsIn(source, failing).map(suspect => ({...suspect, among: source.among})))
    .filter(suspect => suspect.failingFiles > 0)
    .map(suspect => ({
      suspect,
      score: scoreOf(suspect) / (suspect.among?.failingFiles ?? failing.size),
      isInStack: hasLineInStack(suspect),
      isNamedAlike: failingStems.has(stemOf(suspect.path)),
      sharedWords: wordsIn(basename(suspect.path).replace(/\..*/, '')).filter(word =>
        wordsOfFailures.has(word),
      ).length,
    }));
  candidates.sort(
    (a, b) =>
      Number(a.suspect.isUncalled ?? false) - Number(b.suspect.isUncalled ?? false) ||
      b.score - a.score ||
      Number(b.isInStack) - Number(a.isInStack) ||
      Number(b.isNamedAlike) - Number(a.isNamedAlike) ||
      b.sharedWords - a.sharedWords ||
      compareText(a.suspect.path, b.suspect.path) ||
      Number(a.suspect.deletedAt !== undefined) - Number(b.suspect.deletedAt !== undefined) ||
      a.suspect.line - b.suspect.line,
  );
  return withoutOverlaps(candidates.map(({suspect}) => suspect));
}

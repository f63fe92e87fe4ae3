// What the builders of sections share.
import {cached, groupBy} from '../base/records';
import {formatCount} from '../base/text';
import type {TestCase, TestFile, TestName} from '../model/testFile';
import type {Report} from '../report/Report';
import type {TestSpan, Text} from '../wording/text';
import type {Audience, FoldedList, Item, SectionContent} from './Summary';

/** A section without items and without a `line` is left out. */
export type SectionBuilder = (report: Report) => BuiltSection | BuiltSection[] | undefined;

type BuiltSection = Omit<SectionContent, 'items' | 'count'> & Partial<SectionContent>;

export const EVERY_OUTPUT: Audience[] = ['brief', 'full', 'markdown', 'page'];

const MAX_ITEMS = 100;
const MANY_TESTS = 1000;
const SHORT_RUN_MS = 2000;

type List = Pick<SectionContent, 'items' | 'count'>;

export const listOf = <Entry>(entries: readonly Entry[], itemOf: (entry: Entry) => Item): List => ({
  items: entries.map(itemOf),
  count: entries.length,
});

/**
 * For a list that may be as long as the run, and that another view of the page has in full. `minItems` is for an output
 * that the user has asked to show more.
 */
export const startOf = <Entry>(
  entries: readonly Entry[],
  itemOf: (entry: Entry) => Item,
  minItems = 0,
): List => ({
  items: entries.slice(0, Math.max(minItems, MAX_ITEMS)).map(itemOf),
  count: entries.length,
});

/** For each test whose titles an earlier test of the file has too, how many earlier ones do. */
const namesakesInFile = cached((tests: readonly TestCase[]): Map<TestCase, number> => {
  const counts = new Map<TestCase, number>();
  for (const namesakes of groupBy(tests, test => JSON.stringify([test.ancestors, test.title])).values()) {
    namesakes.slice(1).forEach((test, i) => counts.set(test, i + 1));
  }
  return counts;
});

function namesakesBefore(test: TestCase, tests: readonly TestCase[]): number | undefined {
  // Nearly every title is unique, and in a file of ordinary size that is far quicker to see than to count all namesakes.
  const isFirst = tests.length <= MANY_TESTS && tests.find(({title}) => title === test.title) === test;
  return isFirst ? undefined : namesakesInFile(tests).get(test);
}

/** Every link to a test comes from this. `test` is one of the file's own, or else has its number of namesakes. */
export function testSpan(
  {path, project, tests}: Pick<TestFile, 'path' | 'project'> & {tests?: TestCase[]},
  test: TestCase | TestName,
): TestSpan {
  const namesakes = 'status' in test ? tests && namesakesBefore(test, tests) : test.namesakes;
  return {kind: 'test', path, project, ancestors: test.ancestors, title: test.title, namesakes};
}

/** Where the time went is worth lines in the terminal only if the run was long, and there is no failure to fix first. */
export function audiencesOfTimes({time, success}: Report, besidesTerminal: Audience[]): Audience[] {
  const isLong = time.parts.some(part => part.wallMs >= SHORT_RUN_MS);
  return success && isLong ? ['full', ...besidesTerminal] : besidesTerminal;
}

export const isWholeRun = ({partialReason, run}: Report): boolean =>
  !partialReason && run.incomplete.length === 0;

/** The folded lines of an item. Past the limit, the rest are counted. */
export function foldedList<Entry>(
  label: string,
  entries: readonly Entry[],
  lineOf: (entry: Entry) => Text,
): FoldedList {
  const leftOut =
    entries.length > MAX_ITEMS ? [[`… and ${formatCount(entries.length - MAX_ITEMS)} more`]] : [];
  return {label, lines: [...entries.slice(0, MAX_ITEMS).map(lineOf), ...leftOut]};
}

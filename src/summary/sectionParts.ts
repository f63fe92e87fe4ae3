// What the builders of sections share.
import {cached} from '../base/records';
import type {TestCase, TestFile} from '../model/testFile';
import type {Report} from '../report/Report';
import type {TestSpan} from '../wording/text';
import type {Audience, Item, SectionContent} from './Summary';

/** A section without items and without a `line` is left out. */
export type SectionBuilder = (report: Report) => SectionContent | SectionContent[] | undefined;

export const EVERY_OUTPUT: Audience[] = ['brief', 'full', 'markdown', 'page'];

const MAX_ITEMS = 100;
const SHORT_RUN_MS = 2000;

export const listOf = <Entry>(
  entries: readonly Entry[],
  itemOf: (entry: Entry) => Item,
  maxItems = MAX_ITEMS,
): Pick<SectionContent, 'items' | 'count'> => ({
  items: entries.slice(0, maxItems).map(itemOf),
  count: entries.length,
});

const namesakesBefore = cached((tests: readonly TestCase[]): Map<TestCase, number> => {
  const countsByName = new Map<string, number>();
  const counts = new Map<TestCase, number>();
  for (const test of tests) {
    const name = JSON.stringify([test.ancestors, test.title]);
    const count = countsByName.get(name) ?? 0;
    if (count > 0) counts.set(test, count);
    countsByName.set(name, count + 1);
  }
  return counts;
});

export function testSpan({path, project, tests}: TestFile, test: TestCase): TestSpan {
  const {ancestors, title} = test;
  return {kind: 'test', path, project, ancestors, title, namesakes: namesakesBefore(tests).get(test)};
}

/** Where the time of a short run went is not worth lines in the terminal. */
export function withFullSummaryIfLong({time}: Report, audiences: Audience[]): Audience[] {
  const isLong = time.parts.some(part => part.wallMs >= SHORT_RUN_MS);
  return isLong ? ['full', ...audiences] : audiences;
}

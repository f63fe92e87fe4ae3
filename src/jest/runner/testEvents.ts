import type {TestResult} from '@jest/reporters';
import type {JestEvent} from './Attempts';

/** The events that jest-circus sends for these tests. It sends none for a skipped one, and no start for a todo. */
export function testEventsOf(path: string, {testResults}: TestResult): JestEvent[] {
  return testResults.flatMap(({startAt: startedAt, ...test}): JestEvent[] => {
    const {ancestorTitles, fullName, title, status} = test;
    const start: JestEvent = [
      'test-case-start',
      [path, {ancestorTitles, fullName, title, mode: undefined, startedAt}],
    ];
    const end: JestEvent = ['test-case-result', [path, {...test, startedAt}]];
    if (status === 'todo') return [end];
    return status === 'passed' ? [start, end] : [];
  });
}

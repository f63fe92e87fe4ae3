import type {VNode} from 'preact';
import {formatCount, plural} from '../../base/text';
import type {FileStatistics} from '../../model/Counts';
import {isFlaky, sameTitles, type TestCase, type TestStatus} from '../../model/testFile';
import {fileMs} from '../../model/time';
import {fileLabel, formatDuration, STATUS_LABELS} from '../../wording/format';
import {cutEnd, plainText, printableLine} from '../../wording/plainText';

const MAX_LISTED_TESTS = 2000;
const MAX_ERROR_CHARS = 200;

function describeTest(test: TestCase): string {
  let facts: string = STATUS_LABELS[test.status];
  if (test.durationMs !== null) facts += `, ${(test.durationMs / 1000).toFixed(2)}s`;
  if (isFlaky(test)) facts += `, flaky: ${test.attempts} attempts`;
  if (test.expectedFailure) facts += ', expected to fail';
  const firstErrorLine = (test.errors ?? test.retryErrors)?.[0]?.split('\n', 1)[0];
  const error = firstErrorLine ? ` - ${cutEnd(plainText(firstErrorLine), MAX_ERROR_CHARS)}` : '';
  return `${printableLine(test.title)} (${facts})${error}`;
}

const escapeHtml = (text: string): string => text.replace(/[&<]/g, sign => (sign === '&' ? '&amp;' : '&lt;'));

interface Row {
  status: TestStatus;
  text: string;
}

/** There can be thousands of rows. Joining them as text saves making and rendering an element for each. */
function Rows({rows, class: className}: {rows: Row[]; class?: string}) {
  const html = rows.map(({status, text}) => `<li class="${status}">${escapeHtml(text)}</li>`).join('');
  return <ul class={className} dangerouslySetInnerHTML={{__html: html}} />;
}

/** Lists tests in their order, with a `<details>` element around consecutive tests of one describe block. */
function outline(tests: TestCase[]): VNode[] {
  // `levels[0]` holds the children of the file. Each further level holds those of a describe block that is still open.
  const levels: VNode[][] = [[]];
  const append = (node: VNode): void => {
    levels.at(-1)?.push(node);
  };
  let openAncestors: string[] | undefined;
  let rows: Row[] = [];
  for (const test of tests) {
    const {ancestors} = test;
    if (!openAncestors || !sameTitles(openAncestors, ancestors)) {
      const firstDifference = ancestors.findIndex((name, depth) => name !== openAncestors?.[depth]);
      const sharedDepth = firstDifference === -1 ? ancestors.length : firstDifference;
      // Close the describe blocks that this test is not in, and then open its own.
      levels.length = sharedDepth + 1;
      for (const name of ancestors.slice(sharedDepth)) {
        const children = [<summary>{printableLine(name) || '(no name)'}</summary>];
        append(<details open>{children}</details>);
        levels.push(children);
      }
      openAncestors = ancestors;
      // Preact keeps the array that it is given, so this one, like `children` above, can be filled afterwards.
      rows = [];
      append(<Rows rows={rows} />);
    }
    rows.push({status: test.status, text: describeTest(test)});
  }
  return levels[0] ?? [];
}

function describeFile({file, failed, notRun}: FileStatistics): string {
  let facts = file.error === undefined ? '' : 'failed to run, ';
  facts += plural(file.tests.length, 'test');
  if (failed > 0) facts += `, ${formatCount(failed)} failed`;
  if (notRun > 0) facts += `, ${formatCount(notRun)} skipped`;
  const time = file.reused
    ? `reused, took ${formatDuration(file.reused.ms)} when it ran`
    : formatDuration(fileMs(file));
  return `${printableLine(fileLabel(file))} (${facts}, ${time})`;
}

const statusOf = ({file, failed}: FileStatistics): 'failed' | 'passed' =>
  failed > 0 || file.error !== undefined ? 'failed' : 'passed';

export function StaticTests({byFile, testCount}: {byFile: FileStatistics[]; testCount: number}) {
  if (byFile.length === 0) return <p>No tests ran.</p>;
  const failedFirst = ['failed', 'passed'].flatMap(status =>
    byFile.filter(entry => statusOf(entry) === status),
  );
  return (
    <section>
      <h2>Tests</h2>
      {testCount > MAX_LISTED_TESTS ? (
        <>
          <p class="left-out">
            Left out without scripts: the {formatCount(testCount)} single tests. Each file has one row.
          </p>
          <Rows
            class="card outline"
            rows={failedFirst.map(entry => ({status: statusOf(entry), text: describeFile(entry)}))}
          />
        </>
      ) : (
        <div class="card outline">
          {failedFirst.map(entry => (
            <details open={statusOf(entry) === 'failed' || byFile.length === 1}>
              <summary class={statusOf(entry)}>{describeFile(entry)}</summary>
              {outline(entry.file.tests)}
            </details>
          ))}
        </div>
      )}
    </section>
  );
}

// Fits the failures into the lines that the text summary has left for them. The text of each failure comes from
// failureText.ts. Failures are grouped by cause, and a cause that is shown "in full" has its message, code and logs.

import {groupBy} from '../../base/records';
import {plural} from '../../base/text';
import {briefFailure} from '../../failures/briefFailure';
import {MAX_NAMED_FILES, type Cause, type FailedTest, type Summary} from '../../summary/Summary';
import {fileLabel} from '../../wording/format';
import {DETAIL_LEVELS, detailLines, errorLines, failureHeading, inlineFailureSummary} from './failureText';
import type {Style} from './layout';

// A summary with up to this many failing files fits in 100 lines. Each further file adds a line.
const FILES_IN_ONE_SUMMARY = 24;
const MAX_CAUSES_IN_FULL = 10;
const MIN_CAUSES_IN_FULL = 3;
const MAX_TESTS_NAMED_SINGLY = 5;

/** One heading line. It stands for one test, or for all the tests of one file that fail for one cause. */
interface HeadingRow {
  failures: Cause['tests'];
  /** True if the row is shown even when space is short. For example, the first row that names a file is required. */
  isRequired: boolean;
}

/** The lines for one cause. */
interface CauseBlock {
  rows: HeadingRow[];
  /** The message, code and logs. In a block without them, each row ends with a short form of its error. */
  details?: string[];
}

const fileOf = ({file}: FailedTest): string => fileLabel(file);

/** Makes a block for each cause. Only the first causes have an entry in `details`, and are shown in full. */
function layOut(causes: Cause[], details: string[][]): CauseBlock[] {
  const namedFiles = new Set<string>();
  const blocks = causes.map(({tests}, index): CauseBlock => {
    const isInFull = index < details.length;
    const namesEachTest = isInFull && tests.length <= MAX_TESTS_NAMED_SINGLY;
    const rows = [...groupBy(tests, test => (namesEachTest ? test : fileOf(test))).values()];
    return {
      details: details[index],
      rows: rows.map((failures, position) => {
        const file = fileOf(failures[0]);
        const isFirstForFile = !namedFiles.has(file) && namedFiles.size < MAX_NAMED_FILES;
        if (isFirstForFile) namedFiles.add(file);
        const introducesDetails = isInFull && position === 0;
        return {failures, isRequired: isFirstForFile || namesEachTest || introducesDetails};
      }),
    };
  });

  // Where few files have failed, there is room to name further causes.
  let spareRows = FILES_IN_ONE_SUMMARY - namedFiles.size;
  for (const {rows} of blocks) {
    if (spareRows <= 0 || !rows[0] || rows.some(row => row.isRequired)) continue;
    rows[0].isRequired = true;
    spareRows--;
  }
  return blocks;
}

function countRequiredLines(blocks: CauseBlock[]): number {
  // One line is kept for "… and 3 more failures".
  let lineCount = 1;
  for (const {rows, details} of blocks) {
    lineCount += rows.filter(row => row.isRequired).length;
    // A blank line follows the details.
    if (details) lineCount += details.length + 1;
  }
  return lineCount;
}

/**
 * Shows as many causes in full as fit. If fewer than `MIN_CAUSES_IN_FULL` fit, it tries again with less detail for
 * each. If nothing fits, it returns the shortest layout.
 */
function fitBlocks(causes: Cause[], availableLines: number, style: Style): CauseBlock[] {
  let blocks: CauseBlock[] = [];
  for (const limits of DETAIL_LEVELS) {
    const maxInFull = limits === DETAIL_LEVELS[0] ? MAX_CAUSES_IN_FULL : MIN_CAUSES_IN_FULL;
    const minInFull = limits === DETAIL_LEVELS.at(-1) ? 1 : Math.min(MIN_CAUSES_IN_FULL, causes.length);
    const details = causes.slice(0, maxInFull).flatMap(({details, tests: [first]}, index) => {
      // What a file logged outside its tests is shown only once.
      const showsFileLogs = causes.findIndex(({tests}) => fileOf(tests[0]) === fileOf(first)) === index;
      return details ? [detailLines(details, first, {limits, showsFileLogs}, style)] : [];
    });
    for (let count = details.length; count >= minInFull; count--) {
      blocks = layOut(causes, details.slice(0, count));
      if (countRequiredLines(blocks) <= availableLines) return blocks;
    }
  }
  return blocks;
}

function describeLeftOut(leftOut: FailedTest[], shown: HeadingRow[]): string[] {
  if (leftOut.length === 0) return [];
  const namedFiles = new Set(shown.map(row => fileOf(row.failures[0])));
  const unnamedFiles = new Set(leftOut.map(fileOf).filter(file => !namedFiles.has(file)));
  const files = unnamedFiles.size > 0 ? `, with ${plural(unnamedFiles.size, 'more failing file')}` : '';
  return [`… and ${plural(leftOut.length, 'more failure')}${files}`];
}

function blockLines(blocks: CauseBlock[], availableLines: number, style: Style): string[] {
  const rows = blocks.flatMap(block => block.rows);
  const required = rows.filter(row => row.isRequired);
  const spareRows = Math.min(
    availableLines - countRequiredLines(blocks),
    FILES_IN_ONE_SUMMARY - required.length,
  );
  const optional = rows.filter(row => !row.isRequired).slice(0, Math.max(0, spareRows));
  const shown = new Set([...required, ...optional]);

  const lines = blocks.flatMap(({rows, details}) => {
    const headings = rows
      .filter(row => shown.has(row))
      .map(({failures}) => {
        const heading = failureHeading(failures, style);
        return details ? heading : heading + inlineFailureSummary(failures[0], style);
      });
    return details ? [...headings, ...details, ''] : headings;
  });
  const leftOut = rows.flatMap(row => (shown.has(row) ? [] : row.failures));
  return [...lines, ...describeLeftOut(leftOut, [...shown])];
}

/**
 * Shows the first causes in full, and then a line for each further cause and failing file. `availableLines` is the
 * number of lines that the other sections of the text summary have not used.
 */
export function failureLines({runErrors, failures}: Summary, availableLines: number, style: Style): string[] {
  const lines = runErrors.flatMap(error => [
    style.red('✖ Jest reported an error'),
    ...errorLines(briefFailure({errors: [error]}), style),
    '',
  ]);
  if (failures) {
    const failingFiles = Math.min(
      MAX_NAMED_FILES,
      new Set(failures.causes.flatMap(({tests}) => tests.map(fileOf))).size,
    );
    const furtherFiles = Math.max(0, failingFiles - FILES_IN_ONE_SUMMARY);
    const maxLines = availableLines - lines.length + furtherFiles;
    const blocks = fitBlocks(failures.causes, maxLines, style);
    lines.push(...blockLines(blocks, maxLines, style));
  }
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

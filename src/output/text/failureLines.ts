// Fits the failures into the lines that the text summary has left for them. The text of each failure comes from
// failureText.ts. Failures are grouped by cause, and a cause that is shown "in full" has its message, code and logs.

import {groupBy} from '../../base/records';
import {plural} from '../../base/text';
import {briefError} from '../../failures/briefFailure';
import type {Failure} from '../../failures/Failure';
import {groupFailures, type FailureGroup} from '../../failures/groupFailures';
import type {Report} from '../../report/Report';
import {DETAIL_LEVELS, errorLines, failureDetails, failureHeading, inlineFailureSummary} from './failureText';
import type {Style} from './layout';

// A summary with up to this many failing files fits in 100 lines. Each further file adds a line.
const FILES_IN_ONE_SUMMARY = 24;
const MAX_NAMED_FILES = 50;
const MAX_CAUSES_IN_FULL = 10;
const MIN_CAUSES_IN_FULL = 3;
const MAX_TESTS_NAMED_SINGLY = 5;
// The failures get at least this many lines, however long the other sections are.
const MIN_AVAILABLE_LINES = 50;

/** One heading line. It stands for one test, or for all the tests of one file that fail for one cause. */
interface HeadingRow {
  failures: FailureGroup;
  /** True if the row is shown even when space is short. For example, the first row that names a file is required. */
  isRequired: boolean;
}

/** The lines for one cause. */
interface CauseBlock {
  rows: HeadingRow[];
  /** The message, code and logs. In a block without them, each row ends with a short form of its error. */
  details?: string[];
}

/** Makes a block for each group. Only the first groups have an entry in `details`, and are shown in full. */
function layOut(groups: FailureGroup[], details: string[][]): CauseBlock[] {
  const namedFiles = new Set<Failure['file']>();
  const blocks = groups.map((group, index): CauseBlock => {
    const isInFull = index < details.length;
    const namesEachTest = isInFull && group.length <= MAX_TESTS_NAMED_SINGLY;
    const rows = [...groupBy(group, failure => (namesEachTest ? failure : failure.file)).values()];
    return {
      details: details[index],
      rows: rows.map((failures, position) => {
        const {file} = failures[0];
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
function fitBlocks(groups: FailureGroup[], availableLines: number, style: Style): CauseBlock[] {
  let blocks: CauseBlock[] = [];
  for (const limits of DETAIL_LEVELS) {
    const maxInFull = limits === DETAIL_LEVELS[0] ? MAX_CAUSES_IN_FULL : MIN_CAUSES_IN_FULL;
    const minInFull = limits === DETAIL_LEVELS.at(-1) ? 1 : Math.min(MIN_CAUSES_IN_FULL, groups.length);
    const filesWithLogsShown = new Set<Failure['file']>();
    const details = groups
      .slice(0, maxInFull)
      .map(group => failureDetails(group, limits, filesWithLogsShown, style));
    for (let count = details.length; count >= minInFull; count--) {
      blocks = layOut(groups, details.slice(0, count));
      if (countRequiredLines(blocks) <= availableLines) return blocks;
    }
  }
  return blocks;
}

function describeLeftOut(leftOut: Failure[], shown: HeadingRow[]): string[] {
  if (leftOut.length === 0) return [];
  const namedFiles = new Set(shown.map(row => row.failures[0].file));
  const unnamedFiles = new Set(leftOut.map(({file}) => file).filter(file => !namedFiles.has(file)));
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
export function failureLines({run, failures}: Report, availableLines: number, style: Style): string[] {
  const lines = run.errors.flatMap(error => [
    style.red('✖ Jest reported an error'),
    ...errorLines(briefError([error]), style),
    '',
  ]);
  if (failures.length > 0) {
    const failingFiles = Math.min(MAX_NAMED_FILES, new Set(failures.map(({file}) => file)).size);
    const furtherFiles = Math.max(0, failingFiles - FILES_IN_ONE_SUMMARY);
    const maxLines = Math.max(MIN_AVAILABLE_LINES, availableLines - lines.length) + furtherFiles;
    const blocks = fitBlocks(groupFailures(failures), maxLines, style);
    lines.push(...blockLines(blocks, maxLines, style));
  }
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

import {groupBy} from '../../base/records';
import {plural} from '../../base/text';
import {briefError} from '../../failures/briefFailure';
import {groupFailures, type FailureGroup} from '../../failures/groupFailures';
import type {Report} from '../../model/report';
import type {Failure} from '../../model/statistics';
import {DETAIL_LEVELS, errorLines, failureDetails, failureGist, failureHeading} from './failureText';
import type {Style} from './layout';

// A summary with up to this many failing files fits in 100 lines. Each further file adds a line.
const FILES_IN_ONE_SUMMARY = 24;
const MAX_NAMED_FILES = 50;
const MAX_CAUSES_IN_FULL = 10;
const MIN_CAUSES_IN_FULL = 3;
const MAX_TESTS_NAMED_SINGLY = 5;
// However long the other sections are.
const MIN_ROOM_LINES = 50;

/** One heading line. It stands for one test, or for all the tests of one file that fail for one cause. */
interface Row {
  failures: FailureGroup;
  /** It is shown whatever the room: it is the first to name its file or its cause. */
  isRequired: boolean;
}

/** The lines for one cause. */
interface Block {
  rows: Row[];
  /** The message, code and logs. Without them, each row ends in the gist of its failure. */
  details?: string[];
}

/** Lays out the failures with these details, which belong to the first groups. */
function layOut(groups: FailureGroup[], details: string[][]): Block[] {
  const namedFiles = new Set<Failure['file']>();
  const blocks = groups.map((group, index): Block => {
    const isInFull = index < details.length;
    const namesEachTest = isInFull && group.length <= MAX_TESTS_NAMED_SINGLY;
    const rows = [...groupBy(group, failure => (namesEachTest ? failure : failure.file)).values()];
    return {
      details: details[index],
      rows: rows.map((failures, position) => {
        const {file} = failures[0];
        const namesFile = !namedFiles.has(file) && namedFiles.size < MAX_NAMED_FILES;
        if (namesFile) namedFiles.add(file);
        return {failures, isRequired: namesFile || namesEachTest || (isInFull && position === 0)};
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

function requiredLines(blocks: Block[]): number {
  const linesOf = ({rows, details}: Block): number =>
    rows.filter(row => row.isRequired).length + (details ? details.length + 1 : 0);
  const closingLine = 1;
  return blocks.reduce((sum, block) => sum + linesOf(block), closingLine);
}

/** As many causes in full as fit. Before it goes below three, it shortens each of them. */
function fitBlocks(groups: FailureGroup[], roomLines: number, style: Style): Block[] {
  let blocks: Block[] = [];
  for (const limits of DETAIL_LEVELS) {
    const most = limits === DETAIL_LEVELS[0] ? MAX_CAUSES_IN_FULL : MIN_CAUSES_IN_FULL;
    const least = limits === DETAIL_LEVELS.at(-1) ? 1 : Math.min(MIN_CAUSES_IN_FULL, groups.length);
    const filesWithLogsShown = new Set<Failure['file']>();
    const details = groups
      .slice(0, most)
      .map(group => failureDetails(group, limits, filesWithLogsShown, style));
    for (let count = details.length; count >= least; count--) {
      blocks = layOut(groups, details.slice(0, count));
      if (requiredLines(blocks) <= roomLines) return blocks;
    }
  }
  return blocks;
}

function describeLeftOut(leftOut: Failure[], shown: Row[]): string[] {
  if (leftOut.length === 0) return [];
  const namedFiles = new Set(shown.map(row => row.failures[0].file));
  const unnamedFiles = new Set(leftOut.map(({file}) => file).filter(file => !namedFiles.has(file)));
  const files = unnamedFiles.size > 0 ? `, with ${plural(unnamedFiles.size, 'more failing file')}` : '';
  return [`… and ${plural(leftOut.length, 'more failure')}${files}`];
}

function blockLines(blocks: Block[], roomLines: number, style: Style): string[] {
  const rows = blocks.flatMap(block => block.rows);
  const required = rows.filter(row => row.isRequired);
  const spareRows = Math.min(roomLines - requiredLines(blocks), FILES_IN_ONE_SUMMARY - required.length);
  const optional = rows.filter(row => !row.isRequired).slice(0, Math.max(0, spareRows));
  const shown = new Set([...required, ...optional]);

  const lines = blocks.flatMap(({rows, details}) => {
    const headings = rows
      .filter(row => shown.has(row))
      .map(
        ({failures}) => failureHeading(failures, style) + (details ? '' : failureGist(failures[0], style)),
      );
    return details ? [...headings, ...details, ''] : headings;
  });
  const leftOut = rows.flatMap(row => (shown.has(row) ? [] : row.failures));
  return [...lines, ...describeLeftOut(leftOut, [...shown])];
}

/**
 * The first causes in full, and then a line for each further cause and failing file. `roomLines` is what the other
 * sections leave of the summary's length.
 */
export function failureLines({run, failures}: Report, roomLines: number, style: Style): string[] {
  const lines = run.errors.flatMap(error => [
    style.red('✖ Jest reported an error'),
    ...errorLines(briefError([error]), style),
    '',
  ]);
  if (failures.length > 0) {
    const failingFiles = Math.min(MAX_NAMED_FILES, new Set(failures.map(({file}) => file)).size);
    const furtherFiles = Math.max(0, failingFiles - FILES_IN_ONE_SUMMARY);
    const room = Math.max(MIN_ROOM_LINES, roomLines - lines.length) + furtherFiles;
    lines.push(...blockLines(fitBlocks(groupFailures(failures), room, style), room, style));
  }
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

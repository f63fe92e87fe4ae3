import {hasLines, testFilesOf, type CoverageRecord} from '../../../model/coverageByTestFile';
import {ownersOf, runnersOf, type LineOwners, type LineRunners} from '../../../model/lineOwners';
import {PART_KINDS, type CodePart} from '../../../model/outline';
import type {PackedPart, SuspectChanges} from '../../pageData';
import type {PageFile} from '../data/loadRun';
import {toTuples} from './unpackGaps';

export interface RecordedSource {
  records: CoverageRecord<PageFile>[];
  outline: number[];
  changes?: SuspectChanges;
  /** Absent if the report does not have the source. */
  lineCount?: number;
  ignoredLines?: number[];
}

export interface LineAnswer extends LineRunners<PageFile> {
  /** Absent where the answer is about the whole file. */
  owners?: LineOwners;
  /** True if the answer is about the code that was deleted above the line. */
  isDeletion?: boolean;
  /** True if coverage may ignore the line, so that nothing is known of it. */
  isIgnored?: boolean;
  isInFunction?: boolean;
}

const unpackOutline = (outline: number[]): CodePart[] =>
  toTuples<PackedPart>(outline, 6).map(([kind, first, last, bodyStart, column, ran]) => ({
    kind: PART_KINDS[kind] ?? 'statement',
    lines: [first, last],
    bodyStart: bodyStart || undefined,
    column: column < 0 ? undefined : column,
    ran: ran === 1,
  }));

/** The test files that ran a line or, without one, the file. */
export function answerFor(
  {records, outline, changes, lineCount = Infinity, ignoredLines}: RecordedSource,
  line?: number,
): LineAnswer {
  const deletion = changes?.deletions.find(each => each.line === line);
  if (line && line > lineCount && !deletion) return {ran: [], ranOnlyAround: []};
  if (!line || !hasLines(records)) return {ran: records, ranOnlyAround: []};
  if (!deletion && ignoredLines?.includes(line)) return {ran: [], ranOnlyAround: [], isIgnored: true};
  const parts = unpackOutline(outline);
  const owners = deletion
    ? {inner: deletion.deletedIn ? [deletion.deletedIn] : []}
    : (ownersOf([line], parts, records).get(line) as LineOwners);
  const isInFunction = parts.some(({bodyStart = Infinity, lines}) => bodyStart < line && line <= lines[1]);
  return {...runnersOf(records, owners), owners, isInFunction, isDeletion: deletion !== undefined};
}

export interface CoveringFiles {
  all: PageFile[];
  failing: PageFile[];
  /** The files that are not `failing`, and called a function of the source file. */
  callers: PageFile[];
  /** The rest, which only loaded it. */
  loaders: PageFile[];
}

/** Sorts the test files of an answer into the lists that the page shows, each in the order of the report. */
export function groupCoveringFiles(
  records: CoverageRecord<PageFile>[],
  {isAboutLine, isInFunction}: {isAboutLine: boolean; isInFunction?: boolean},
): CoveringFiles {
  const all = testFilesOf(records).sort((a, b) => a.position - b.position);
  const calling = new Set(testFilesOf(records.filter(record => record.called || isInFunction)));
  const groups: CoveringFiles = {all, failing: [], callers: [], loaders: []};
  for (const file of all) {
    // Where only whole files are known, a failing test file that merely loaded this one says nothing about it.
    if (file.failed && (isAboutLine || calling.has(file))) groups.failing.push(file);
    else if (calling.has(file)) groups.callers.push(file);
    else groups.loaders.push(file);
  }
  return groups;
}

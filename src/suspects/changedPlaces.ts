import type {FileCoverage} from '../model/coverage';
import type {CoverageRecord} from '../model/coverageByTestFile';
import {outlineOf, ownersOf, type CodePart} from '../model/lineOwners';
import {innermostAt} from '../model/lineRanges';
import {changedCode, guessWithoutComments, isFiller} from '../project/changes/changedCode';
import type {FileChanges, FileDiff, Removal} from '../project/changes/changes';
import type {ChangedPlace} from './Suspicion';

/** A changed source file, as it was tested. */
interface TestedSource {
  path: string;
  /** Absent if only suites that failed to run have loaded the file. */
  coverage?: FileCoverage;
  source?: string;
}

const NO_COVERAGE: FileCoverage = {s: {}, f: {}, b: {}};
// A line without indentation starts something new, unless it closes or continues what came before.
const STARTS_DECLARATION = /^[^\s})\]>|&=?:/*]/;
const TYPE_DECLARATION = /^(export )?(declare |interface |type [\w{*]|import type )/;

/** Whether each line belongs to a type. The nearest line without indentation says what a line belongs to. */
function markTypeLines(lines: readonly string[], startsInType = false): boolean[] {
  let isInType = startsInType;
  return lines.map(text => {
    if (STARTS_DECLARATION.test(text)) isInType = TYPE_DECLARATION.test(text);
    return isInType;
  });
}

/** True if code was removed and no code took its place. Turning a line into a comment is such a deletion too. */
function isDeletion({texts, line, addedCount}: Removal, code: FileChanges, typeLines: boolean[]): boolean {
  const replacements = Array.from({length: addedCount}, (_, i) => code.get(line + i) ?? '');
  if (!replacements.every(isFiller)) return false;
  const isLineAboveInType = typeLines[line - 2];
  const removedTypeLines = markTypeLines(texts, isLineAboveInType);
  return texts.some((text, i) => !removedTypeLines[i] && !isFiller(guessWithoutComments(text)));
}

/** Deleted lines have no coverage of their own. They count through the function around them, or else the module. */
function deletedPlace(line: number, around: CodePart | undefined, lineCount: number): ChangedPlace | [] {
  if (around) return around.ran ? {lines: around.lines, deletedAt: line, owner: around} : [];
  const deletedAt = Math.max(1, Math.min(line, lineCount));
  return {lines: [deletedAt, deletedAt], deletedAt};
}

const codeLinesOf = (code: FileChanges, typeLines: boolean[]): number[] =>
  [...code].flatMap(([line, text]) => (isFiller(text) || typeLines[line - 1] ? [] : line));

export const lineCountOf = (source: string): number => source.trimEnd().split('\n').length;

/** The lines of code that have changed, the lines above which code was deleted, and the function around each of those. */
function changedCodeOf(diff: FileDiff, {path, coverage = NO_COVERAGE, source}: TestedSource) {
  const code = changedCode(diff.added, path, source);
  const typeLines = markTypeLines(source?.split('\n') ?? []);
  const deletedAt = diff.removals
    .filter(removal => isDeletion(removal, code, typeLines))
    .map(({line}) => line);
  const outline = outlineOf(coverage);
  const functions = outline.filter(part => part.bodyStart !== undefined);
  const functionByLine = innermostAt(deletedAt, functions, ({bodyStart = 0, lines}) => [
    bodyStart + 1,
    lines[1],
  ]);
  return {codeLines: codeLinesOf(code, typeLines), deletedAt, functionByLine, outline};
}

/** The places in a source file where code has changed that some test ran. Changed lines come before deletions. */
export function changedPlaces(
  diff: FileDiff,
  tested: TestedSource,
  records: readonly CoverageRecord[],
): ChangedPlace[] {
  const {codeLines, deletedAt, functionByLine, outline} = changedCodeOf(diff, tested);
  const owners = ownersOf(codeLines, outline, records);
  const lineCount = tested.source === undefined ? Infinity : lineCountOf(tested.source);
  return [
    ...codeLines.flatMap((line): ChangedPlace | [] => {
      const owner = owners.get(line);
      return owner?.ran ? {lines: [line, line], owner} : [];
    }),
    ...deletedAt.flatMap(line => deletedPlace(line, functionByLine.get(line), lineCount)),
  ];
}

/** The lines of the changes that have no counter, such as an import, the first line of a class, or a deleted export. */
export function uncountedChanges(diff: FileDiff, tested: TestedSource): number[] {
  const {codeLines, deletedAt, functionByLine, outline} = changedCodeOf(diff, tested);
  const partByLine = innermostAt(codeLines, outline, part => part.lines);
  return [
    ...codeLines.filter(line => !partByLine.has(line)),
    ...deletedAt.filter(line => !functionByLine.has(line)),
  ];
}

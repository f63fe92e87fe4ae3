import type {FileCoverage} from '../model/coverage';
import type {CoverageRecord} from '../model/coverageByTestFile';
import {ignoredLinesOf} from '../model/ignoredLines';
import {ownersOf, recordsThatRan, type LineOwners} from '../model/lineOwners';
import {innermostAt, type LineRange} from '../model/lineRanges';
import {armsOf, outlineOf, partsOfKind, type CodePart} from '../model/outline';
import {changedCode, guessWithoutComments, isFiller} from '../project/changes/changedCode';
import type {FileDiff, Removal} from '../project/changes/changes';
import type {ChangedPlace} from './Suspicion';

/** A changed source file, as it was tested. */
interface TestedSource {
  path: string;
  /** Absent if only suites that failed to run have loaded the file. */
  coverage?: FileCoverage;
  source?: string;
}

export interface Reading {
  records: CoverageRecord[];
  /** True if they ran code that starts above the line, which need not have reached it. */
  isAround?: boolean;
}

/** A changed place, with the test files that ran it. */
export interface RunPlace extends ChangedPlace {
  /** A line with a function on it has two readings: the edit is in the function, or in the code around it. */
  readings: Reading[];
  /** True if the line defines a function at the top level, so that loading the module runs the code around it. */
  isDefinition?: boolean;
}

const NO_COVERAGE: FileCoverage = {s: {}, f: {}, b: {}};
// A line without indentation starts something new, unless it closes or continues what came before.
const STARTS_DECLARATION = /^[^\s})\]>|&=?:/*]/;
const TYPE_DECLARATION = /^(export )?(declare |interface |type [\w{*]|import type )/;

/** Whether the first function on the line is an argument, or one of several values. The edit may then be beside it. */
function hasFunctionInBrackets(line = ''): boolean {
  const before = line.slice(0, Math.max(0, line.search(/=>|\bfunction\b/)));
  return before.split(/[([{]/).length > before.split(/[)\]}]/).length;
}

const bodyOf = ({bodyStart = 0, lines}: CodePart): LineRange => [bodyStart + 1, lines[1]];

/** A deleted line has the number of the one that follows it. It may have been a parameter. */
const afterFirstLineOf = ({lines: [first, last]}: CodePart): LineRange => [first + 1, last];

const isBlank = (code: string): boolean => code.trim() === '';

/** Whether each line looks like part of a type. The nearest line without indentation says what a line belongs to. */
function markTypeLines(lines: readonly string[], startsInType = false): boolean[] {
  let isInType = startsInType;
  return lines.map(text => {
    if (STARTS_DECLARATION.test(text)) isInType = TYPE_DECLARATION.test(text);
    return isInType;
  });
}

export const lineCountOf = (source: string): number => source.trimEnd().split('\n').length;

/** The lines of code that have changed, the lines above which code was deleted, and the function around each of those. */
function changedCodeOf(diff: FileDiff, {path, coverage = NO_COVERAGE, source}: TestedSource) {
  const outline = outlineOf(coverage);
  const code = changedCode(diff.added, path, source);
  const typeLines = markTypeLines(source?.split('\n') ?? []);
  // What coverage counts is no type, whatever it looks like.
  const partByLine = innermostAt([...code.keys()], outline, part => part.lines);
  const partByRemoval = innermostAt(
    diff.removals.map(({line}) => line),
    outline,
    afterFirstLineOf,
  );

  const changesWithout = (hasNoCode: (text: string) => boolean) => {
    // Turning a line into a comment is a deletion too.
    const isDeletion = ({texts, line, addedCount}: Removal): boolean => {
      const replacements = Array.from({length: addedCount}, (_, i) => code.get(line + i) ?? '');
      const removedTypeLines = partByRemoval.has(line) ? [] : markTypeLines(texts, typeLines[line - 2]);
      return (
        replacements.every(hasNoCode) &&
        texts.some((text, i) => !removedTypeLines[i] && !hasNoCode(guessWithoutComments(text)))
      );
    };
    const isType = (line: number): boolean => Boolean(typeLines[line - 1]) && !partByLine.has(line);
    return {
      codeLines: [...code].flatMap(([line, text]) => (hasNoCode(text) || isType(line) ? [] : line)),
      deletedAt: diff.removals.filter(isDeletion).map(({line}) => line),
    };
  };
  // Brackets usually change along with other code, and would only crowd that out.
  const usual = changesWithout(isFiller);
  const {codeLines, deletedAt} =
    usual.codeLines.length + usual.deletedAt.length > 0 ? usual : changesWithout(isBlank);
  const functionByLine = innermostAt(deletedAt, partsOfKind(outline, 'function'), afterFirstLineOf);
  const ignored = new Set(ignoredLinesOf(source, coverage));
  return {
    codeLines: codeLines.filter(line => !ignored.has(line)),
    ignoredLines: [...codeLines, ...deletedAt].filter(line => ignored.has(line)),
    deletedAt: deletedAt.filter(line => !ignored.has(line)),
    functionByLine,
    partByLine,
    outline,
  };
}

/** The lines with nothing before an arm that starts on them, as in JSX. The label of a `case` is not part of what it runs. */
function linesStartingWithArm({coverage = NO_COVERAGE}: TestedSource, texts: string[] = []): Set<unknown> {
  const starts = armsOf(coverage).map(({location}) => location.start);
  const isFirst = ({line, column}: (typeof starts)[number]): boolean => {
    const text = texts[(line ?? 0) - 1] ?? '';
    return text.search(/\S/) === column && !/^\s*(case|default)\b/.test(text);
  };
  return new Set(starts.filter(isFirst).map(({line}) => line));
}

function readingsOf(
  {statement, inner, outer}: LineOwners,
  records: readonly CoverageRecord[],
  {line = 0, startsWithArm = false} = {},
): Reading[] {
  // An arm's first line may have its label or operator, and an edit to that may be why the arm was not taken.
  const isWithinArm = inner[0]?.kind === 'arm' && (inner[0].lines[0] < line || startsWithArm);
  const parts = [inner, statement && !isWithinArm ? [outer ?? statement, ...inner] : []];
  return parts.map(each => ({
    records: recordsThatRan(records, each),
    isAround: each[0] && each[0].lines[0] < line,
  }));
}

/** The places in a source file where code has changed that some test ran. Changed lines come before deletions. */
export function changedPlaces(
  diff: FileDiff,
  tested: TestedSource,
  records: readonly CoverageRecord[],
): RunPlace[] {
  const {codeLines, deletedAt, outline} = changedCodeOf(diff, tested);
  const texts = tested.source?.split('\n');
  const armLines = linesStartingWithArm(tested, texts);
  // The records leave out functions that are called at once.
  const recordedFunctions = partsOfKind(outline, 'function').filter(
    part => !part.ran || recordsThatRan(records, [part]).length > 0,
  );
  const functionByLine = innermostAt(deletedAt, recordedFunctions, afterFirstLineOf);
  const lineCount = tested.source === undefined ? Infinity : lineCountOf(tested.source);
  const functionsAround = innermostAt(codeLines, partsOfKind(outline, 'function'), bodyOf);
  // Deleted lines have no coverage of their own. They count through the function around them, or else the module.
  const deletedPlace = (line: number, deletedIn?: CodePart): RunPlace => {
    if (deletedIn) {
      return {
        lines: deletedIn.lines,
        deletedAt: line,
        deletedIn,
        readings: readingsOf({inner: [deletedIn]}, records),
      };
    }
    const nearestLine = Math.max(1, Math.min(line, lineCount));
    return {lines: [nearestLine, nearestLine], deletedAt: nearestLine, readings: [{records: [...records]}]};
  };
  const places = [
    ...[...ownersOf(codeLines, outline, records)].map(([line, owners]): RunPlace => ({
      lines: [line, line],
      readings: readingsOf(owners, records, {line, startsWithArm: armLines.has(line)}),
      isDefinition:
        owners.inner[0]?.kind === 'function' &&
        !functionsAround.has(line) &&
        !hasFunctionInBrackets(texts?.[line - 1]),
    })),
    ...deletedAt.map(line => deletedPlace(line, functionByLine.get(line))),
  ];
  return places.filter(({readings}) => readings.some(reading => reading.records.length > 0));
}

/** The lines of the changes that have no counter, such as an import, the first line of a class, or a deleted export. */
export function uncountedChanges(diff: FileDiff, tested: TestedSource): number[] {
  const {codeLines, ignoredLines, deletedAt, functionByLine, partByLine} = changedCodeOf(diff, tested);
  return [
    ...ignoredLines,
    ...codeLines.filter(line => !partByLine.has(line)),
    ...deletedAt.filter(line => !functionByLine.has(line)),
  ];
}

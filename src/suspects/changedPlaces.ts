import {groupBy} from '../base/records';
import type {FileCoverage} from '../model/coverage';
import {innermostAt, type LineRange} from '../model/lineRanges';
import {changedCode, guessWithoutComments, isFiller} from '../project/changes/changedCode';
import type {FileChanges, FileDiff, Removal} from '../project/changes/changes';
import {continuedStatements, lineOf, statementsOf} from '../project/changes/statements';
import type {ChangedPlace} from './Suspicion';

interface CoveredFunction {
  /** The line of its name, which may be above the start of its body. */
  declaredAt: number;
  body: LineRange;
  hits: number;
}

/** The shortest function comes last, so that it counts as the innermost of those that start on one line. */
function functionsOf({fnMap = {}, f}: FileCoverage): CoveredFunction[] {
  const functions = Object.entries(fnMap).map(([id, {decl, loc}]): CoveredFunction => ({
    declaredAt: lineOf((decl ?? loc).start),
    body: [lineOf(loc.start), lineOf(loc.end)],
    hits: f[id] ?? 0,
  }));
  const lengthOf = ({body: [first, last]}: CoveredFunction): number => last - first;
  return functions.sort((a, b) => lengthOf(b) - lengthOf(a));
}

/** A changed source file, as it was tested. */
interface TestedSource {
  path: string;
  /** Absent if only suites that failed to run have loaded the file. */
  coverage?: FileCoverage;
  source?: string;
  /** These lines are known to have run, whatever the coverage says. */
  linesInStacks?: ReadonlySet<number>;
}

const NO_COVERAGE: FileCoverage = {s: {}, f: {}, b: {}};
const TYPE_DECLARATION = /^(export )?(declare |interface |type [\w{*]|import type )/;

/** Whether each line belongs to a type. The nearest line without indentation says what a line belongs to. */
function markTypeLines(lines: readonly string[], startsInType = false): boolean[] {
  let isInType = startsInType;
  return lines.map(text => {
    if (/^\w/.test(text)) isInType = TYPE_DECLARATION.test(text);
    return isInType;
  });
}

/** A line runs with the statement that it starts or continues, or else with the function whose signature it is. */
function addedPlaces(
  file: FileCoverage,
  lines: number[],
  linesInStacks?: ReadonlySet<number>,
): ChangedPlace[] {
  const statementsByLine = groupBy(statementsOf(file), statement => statement.firstLine);
  const continuedByLine = continuedStatements(file, lines);
  const declaredByLine = innermostAt(lines, functionsOf(file), ({declaredAt, body}) => [declaredAt, body[0]]);
  function ranWithOf(line: number): ChangedPlace['ranWith'] | undefined {
    const startingHere = statementsByLine.get(line) ?? [];
    if (linesInStacks?.has(line) || startingHere.some(({hits}) => hits > 0)) return {statementLine: line};
    if (startingHere.length > 0) return undefined;
    const declared = declaredByLine.get(line);
    if (declared) return declared.hits > 0 ? {functionLines: declared.body} : undefined;
    const continued = continuedByLine.get(line);
    return continued?.hits ? {statementLine: continued.firstLine} : undefined;
  }
  return lines.flatMap((line): ChangedPlace | [] => {
    const ranWith = ranWithOf(line);
    return ranWith ? {lines: [line, line], ranWith} : [];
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
function deletedPlace(
  line: number,
  around: CoveredFunction | undefined,
  lineCount: number,
): ChangedPlace | [] {
  if (around?.hits === 0) return [];
  if (around) {
    return {
      lines: [around.declaredAt, around.body[1]],
      deletedAt: line,
      ranWith: {functionLines: around.body},
    };
  }
  const deletedAt = Math.max(1, Math.min(line, lineCount));
  return {lines: [deletedAt, deletedAt], deletedAt, ranWith: 'module'};
}

const codeLinesOf = (code: FileChanges, typeLines: boolean[]): number[] =>
  [...code].flatMap(([line, text]) => (isFiller(text) || typeLines[line - 1] ? [] : line));

export const lineCountOf = (source: string): number => source.trimEnd().split('\n').length;

/** The places in a source file where code has changed that some test ran. Changed lines come before deletions. */
export function changedPlaces(
  diff: FileDiff,
  {path, coverage = NO_COVERAGE, source, linesInStacks}: TestedSource,
): ChangedPlace[] {
  const code = changedCode(diff.added, path, source);
  const typeLines = markTypeLines(source?.split('\n') ?? []);
  const codeLines = codeLinesOf(code, typeLines);
  const deletedAt = diff.removals
    .filter(removal => isDeletion(removal, code, typeLines))
    .map(({line}) => line);
  const functionByLine = innermostAt(deletedAt, functionsOf(coverage), ({body}) => [body[0] + 1, body[1]]);
  const lineCount = source === undefined ? Infinity : lineCountOf(source);
  return [
    ...addedPlaces(coverage, codeLines, linesInStacks),
    ...deletedAt.flatMap(line => deletedPlace(line, functionByLine.get(line), lineCount)),
  ];
}

/** Whether code has changed that has no counter, such as an import, or the first line of a class. */
export function hasUncountedChange(
  diff: FileDiff,
  {path, coverage = NO_COVERAGE, source}: TestedSource,
): boolean {
  const lines = codeLinesOf(changedCode(diff.added, path, source), markTypeLines(source?.split('\n') ?? []));
  const statements = innermostAt(lines, statementsOf(coverage), ({firstLine, lastLine}) => [
    firstLine,
    lastLine,
  ]);
  const functions = innermostAt(lines, functionsOf(coverage), ({declaredAt, body}) => [declaredAt, body[1]]);
  return lines.some(line => !statements.has(line) && !functions.has(line));
}

import type {FileCoverage} from '../../model/coverage';
import type {LineRange} from '../../model/lineRanges';
import type {ChangedPlace} from '../../model/suspects';
import {changedCode, guessWithoutComments, isFiller} from './changedCode';
import type {FileChanges, FileDiff, Removal} from './changes';
import {continuedStatement, lineOf, statementsOf} from './statements';

interface CoveredFunction {
  /** The line of its name, which may be above the start of its body. */
  declaredAt: number;
  body: LineRange;
  hits: number;
}

/** The shortest function comes first, so that a search finds the innermost. */
function functionsOf({fnMap = {}, f}: FileCoverage): CoveredFunction[] {
  const functions = Object.entries(fnMap).map(([id, {decl, loc}]): CoveredFunction => ({
    declaredAt: lineOf((decl ?? loc).start),
    body: [lineOf(loc.start), lineOf(loc.end)],
    hits: f[id] ?? 0,
  }));
  const lengthOf = ({body: [first, last]}: CoveredFunction): number => last - first;
  return functions.sort((a, b) => lengthOf(a) - lengthOf(b));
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

/** Whether the last of `lines` belongs to a type. The nearest line without indentation says what it belongs to. */
const endsInType = (lines: readonly string[]): boolean =>
  TYPE_DECLARATION.test(lines.findLast(text => /^\w/.test(text)) ?? '');

/** A line runs with the statement that it starts or continues, or else with the function whose signature it is. */
function addedPlaces(
  file: FileCoverage,
  lines: number[],
  linesInStacks?: ReadonlySet<number>,
): ChangedPlace[] {
  const statements = statementsOf(file);
  const functions = functionsOf(file);
  const bodies = Object.values(file.fnMap ?? {}).map(({loc}) => loc);
  function ranWithOf(line: number): ChangedPlace['ranWith'] | undefined {
    const startingHere = statements.filter(({firstLine}) => firstLine === line);
    if (linesInStacks?.has(line) || startingHere.some(({hits}) => hits > 0)) return {statementLine: line};
    if (startingHere.length > 0) return undefined;
    const declared = functions.find(({declaredAt, body: [first]}) => declaredAt <= line && line <= first);
    if (declared) return declared.hits > 0 ? {functionLines: declared.body} : undefined;
    const continued = continuedStatement(line, statements, bodies);
    return continued?.hits ? {statementLine: continued.firstLine} : undefined;
  }
  return lines.flatMap((line): ChangedPlace | [] => {
    const ranWith = ranWithOf(line);
    return ranWith ? {lines: [line, line], ranWith} : [];
  });
}

/** True if code was removed and no code took its place. Turning a line into a comment is such a deletion too. */
function isDeletion({texts, line, addedCount}: Removal, code: FileChanges, sourceLines: string[]): boolean {
  const replacements = Array.from({length: addedCount}, (_, i) => code.get(line + i) ?? '');
  if (!replacements.every(isFiller)) return false;
  const linesAbove = sourceLines.slice(0, line - 1);
  return texts.some(
    (text, i) =>
      !isFiller(guessWithoutComments(text)) && !endsInType([...linesAbove, ...texts.slice(0, i + 1)]),
  );
}

/** Deleted lines have no coverage of their own. They count through the function around them, or else the module. */
function deletedPlace({line}: Removal, functions: CoveredFunction[], lineCount: number): ChangedPlace | [] {
  const around = functions.find(({body: [first, last]}) => first < line && line <= last);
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

export const lineCountOf = (source: string): number => source.trimEnd().split('\n').length;

/** The places in a source file where code has changed that some test ran. Changed lines come before deletions. */
export function changedPlaces(
  diff: FileDiff,
  {path, coverage = NO_COVERAGE, source, linesInStacks}: TestedSource,
): ChangedPlace[] {
  const code = changedCode(diff.added, path, source);
  const sourceLines = source?.split('\n') ?? [];
  const codeLines = [...code].flatMap(([line, text]) =>
    isFiller(text) || endsInType(sourceLines.slice(0, line)) ? [] : line,
  );
  const deletions = diff.removals.filter(removal => isDeletion(removal, code, sourceLines));
  const functions = functionsOf(coverage);
  const lineCount = source === undefined ? Infinity : lineCountOf(source);
  return [
    ...addedPlaces(coverage, codeLines, linesInStacks),
    ...deletions.flatMap(removal => deletedPlace(removal, functions, lineCount)),
  ];
}

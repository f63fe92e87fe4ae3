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

/** A line runs with the statement that it starts or continues, or else with the function whose signature it is. */
function addedPlaces(file: FileCoverage, code: FileChanges, functions: CoveredFunction[]): ChangedPlace[] {
  const statements = statementsOf(file);
  const bodies = Object.values(file.fnMap ?? {}).map(({loc}) => loc);
  return [...code].flatMap(([line, text]): ChangedPlace | [] => {
    if (isFiller(text)) return [];
    const lines: LineRange = [line, line];
    const startingHere = statements.filter(({firstLine}) => firstLine === line);
    if (startingHere.length > 0) {
      return startingHere.some(({hits}) => hits > 0) ? {lines, ranWith: {statementLine: line}} : [];
    }
    const declared = functions.find(({declaredAt, body: [first]}) => declaredAt <= line && line <= first);
    if (declared) return declared.hits > 0 ? {lines, ranWith: {functionLines: declared.body}} : [];
    const continued = continuedStatement(line, statements, bodies);
    return continued?.hits ? {lines, ranWith: {statementLine: continued.firstLine}} : [];
  });
}

/** True if code was removed and no code took its place. Turning a line into a comment is such a deletion too. */
function isDeletion({texts, line, addedCount}: Removal, code: FileChanges): boolean {
  const replacements = Array.from({length: addedCount}, (_, i) => code.get(line + i) ?? '');
  return replacements.every(isFiller) && !texts.map(guessWithoutComments).every(isFiller);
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
  path: string,
  file: FileCoverage,
  diff: FileDiff,
  source?: string,
): ChangedPlace[] {
  const code = changedCode(diff.added, path, source);
  const functions = functionsOf(file);
  const lineCount = source === undefined ? Infinity : lineCountOf(source);
  const deletions = diff.removals.filter(removal => isDeletion(removal, code));
  return [
    ...addedPlaces(file, code, functions),
    ...deletions.flatMap(removal => deletedPlace(removal, functions, lineCount)),
  ];
}

import type {FileCoverage, Location} from '../../model/coverage';
import {innermostAt, type LineRange} from '../../model/lineRanges';

export interface Statement {
  firstLine: number;
  lastLine: number;
  column: number;
  hits: number;
}

type Start = Pick<Statement, 'firstLine' | 'column'>;

const lineOf = (position: Location['start']): number => position.line ?? 0;

const spanOf = ({start, end}: Location): Omit<Statement, 'hits'> => ({
  firstLine: lineOf(start),
  lastLine: lineOf(end),
  column: start.column ?? 0,
});

function statementsOf(file: FileCoverage): Statement[] {
  return Object.entries(file.statementMap ?? {}).map(([id, location]) => ({
    // `s` has the hit counts. A statement with `skip` has an `istanbul ignore` comment, and counts as covered.
    hits: file.s[id] || (location.skip ? 1 : 0),
    ...spanOf(location),
  }));
}

const compareStarts = (a: Start, b: Start): number => a.firstLine - b.firstLine || a.column - b.column;

/**
 * Finds, for each line, the innermost statement that starts above it and includes it. A line in the body of a function
 * does not count as part of the statement that declares the function.
 */
export function continuedStatements(file: FileCoverage, lines: readonly number[]): Map<number, Statement> {
  // Of two statements that start at the same place, the first is taken.
  const statements = statementsOf(file).reverse().sort(compareStarts);
  const functions = Object.values(file.fnMap ?? {}).map(({loc}) => spanOf(loc));
  const statementByLine = innermostAt(lines, statements, (it): LineRange => [it.firstLine + 1, it.lastLine]);
  const functionByLine = innermostAt(lines, functions.sort(compareStarts), (it): LineRange => [
    it.firstLine + 1,
    it.lastLine - 1,
  ]);
  for (const [line, statement] of statementByLine) {
    const around = functionByLine.get(line);
    if (around && compareStarts(around, statement) > 0) statementByLine.delete(line);
  }
  return statementByLine;
}

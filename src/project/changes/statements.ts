import type {FileCoverage, Location} from '../../model/coverage';

export interface Statement {
  firstLine: number;
  lastLine: number;
  column: number;
  hits: number;
}

export const lineOf = (position: Location['start']): number => position.line ?? 0;

export function statementsOf(file: FileCoverage): Statement[] {
  return Object.entries(file.statementMap ?? {}).map(([id, {start, end, skip}]) => ({
    firstLine: lineOf(start),
    lastLine: lineOf(end),
    column: start.column ?? 0,
    // `s` has the hit counts. A statement with `skip` has an `istanbul ignore` comment, and counts as covered.
    hits: file.s[id] || (skip ? 1 : 0),
  }));
}

function startsAfter({start}: Location, statement: Statement): boolean {
  if (lineOf(start) !== statement.firstLine) return lineOf(start) > statement.firstLine;
  return (start.column ?? 0) > statement.column;
}

/**
 * Finds the innermost statement that starts above a line and includes it. A line in the body of a function
 * does not count as part of the statement that declares the function.
 */
export function continuedStatement(
  line: number,
  statements: Statement[],
  functions: Location[],
): Statement | undefined {
  const enclosing = statements.filter(({firstLine, lastLine}) => firstLine < line && line <= lastLine);
  const [innermost] = enclosing.sort((a, b) => b.firstLine - a.firstLine || b.column - a.column);
  if (!innermost) return undefined;
  const isInNestedFunction = functions.some(
    body => lineOf(body.start) < line && line < lineOf(body.end) && startsAfter(body, innermost),
  );
  return isInNestedFunction ? undefined : innermost;
}

import {lineHits} from '../../coverage/summarize';
import {isFromV8} from '../../coverage/merge/uniteEntries';
import type {FileCoverage, Location} from '../../model/coverage';
import type {FileChanges} from '../../project/changes/changes';

/**
 * True for a line with nothing to run: it has only brackets and punctuation, or a bare `else`, `try` or
 * `finally`.
 */
const isFiller = (code: string): boolean => /^[\s()[\]{};,]*((else|try|finally)\s*\{?\s*)?$/.test(code);

interface Statement {
  firstLine: number;
  lastLine: number;
  column: number;
  hits: number;
}

const lineOf = (position: Location['start']): number => position.line ?? 0;

function startsAfter({start}: Location, statement: Statement): boolean {
  if (lineOf(start) !== statement.firstLine) return lineOf(start) > statement.firstLine;
  return (start.column ?? 0) > statement.column;
}

/**
 * Finds the innermost statement that starts above a line and includes it. A line in the body of a function
 * does not count as part of the statement that declares the function.
 */
function continuedStatement(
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

/**
 * Picks the executable lines from changes whose comments were removed, and gives each its hit count. As in
 * Istanbul, a line counts if a statement starts on it. A statement that changed only below its first line
 * counts once, at its first changed line.
 */
export function executableChanges(file: FileCoverage, changes: FileChanges): [line: number, hits: number][] {
  const hitsByLine = lineHits(file);
  // Jest's V8 coverage provider reports a statement for every line, even for a line with nothing to run.
  const isV8Coverage = isFromV8(file);
  const multilineStatements = Object.entries(file.statementMap ?? {})
    .map(([id, {start, end, skip}]) => ({
      firstLine: lineOf(start),
      lastLine: lineOf(end),
      column: start.column ?? 0,
      // `s` has the hit counts. A statement with `skip` has an `istanbul ignore` comment, and counts as covered.
      hits: file.s[id] || (skip ? 1 : 0),
    }))
    .filter(({firstLine, lastLine}) => lastLine > firstLine);
  const functions = Object.values(file.fnMap ?? {}).map(({loc}) => loc);

  const counted = new Set<Statement>();
  const lines: [number, number][] = [];
  for (const [line, text] of [...changes].sort(([a], [b]) => a - b)) {
    const hits = hitsByLine.get(line);
    if (hits !== undefined) {
      if (!(isV8Coverage && isFiller(text))) lines.push([line, hits]);
      continue;
    }
    if (isFiller(text)) continue;
    const statement = continuedStatement(line, multilineStatements, functions);
    // A statement must count only once: at its first line if that changed, or else at its first changed line.
    if (!statement || changes.has(statement.firstLine) || counted.has(statement)) continue;
    counted.add(statement);
    lines.push([line, statement.hits]);
  }
  return lines;
}

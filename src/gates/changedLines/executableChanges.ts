import {lineHits} from '../../coverage/summarize';
import {isFromV8} from '../../coverage/merge/uniteEntries';
import type {FileCoverage, Location} from '../../model/coverage';
import type {FileChanges} from '../../project/changes/changes';

/** Blank lines and lone brackets. */
const isFiller = (code: string): boolean => /^[\s()[\]{};,]*((else|try|finally)\s*\{?\s*)?$/.test(code);

interface Statement {
  first: number;
  last: number;
  column: number;
  hits: number;
}

const lineOf = (position: Location['start']): number => position.line ?? 0;

/**
 * The statement that a line continues: the innermost one around it. A line in the body of a function is no part of
 * the statement that declares the function.
 */
function continuedStatement(
  line: number,
  statements: Statement[],
  functions: Location[],
): Statement | undefined {
  const around = statements.filter(({first, last}) => first < line && line <= last);
  const innermost = around.sort((a, b) => b.first - a.first || b.column - a.column)[0];
  const inBody = (body: Location): boolean =>
    lineOf(body.start) < line &&
    line < lineOf(body.end) &&
    (lineOf(body.start) - (innermost?.first ?? 0) || (body.start.column ?? 0) - (innermost?.column ?? 0)) > 0;
  return functions.some(inBody) ? undefined : innermost;
}

/**
 * The executable lines among changes that have no comments, with their hits. A line counts if a statement starts on
 * it, as in Istanbul. A statement that was changed only further down counts once, at its first changed line.
 */
export function executableChanges(file: FileCoverage, changes: FileChanges): [line: number, hits: number][] {
  const starts = lineHits(file);
  // To V8, every line is a statement.
  const everyLineStarts = isFromV8(file);
  const statements = Object.entries(file.statementMap ?? {})
    .map(([id, {start, end, skip}]) => ({
      first: lineOf(start),
      last: lineOf(end),
      column: start.column ?? 0,
      hits: file.s[id] || (skip ? 1 : 0),
    }))
    .filter(({first, last}) => last > first);
  const functions = Object.values(file.fnMap ?? {}).map(({loc}) => loc);

  const counted = new Set<Statement>();
  const lines: [number, number][] = [];
  for (const [line, text] of [...changes].sort(([a], [b]) => a - b)) {
    const hits = starts.get(line);
    if (hits !== undefined) {
      if (!(everyLineStarts && isFiller(text))) lines.push([line, hits]);
      continue;
    }
    const statement = isFiller(text) ? undefined : continuedStatement(line, statements, functions);
    if (!statement || changes.has(statement.first) || counted.has(statement)) continue;
    counted.add(statement);
    lines.push([line, statement.hits]);
  }
  return lines;
}

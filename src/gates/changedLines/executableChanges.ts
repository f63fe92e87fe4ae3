import {cached} from '../../base/records';
import {lineHits} from '../../coverage/summarize';
import {isFromV8} from '../../coverage/merge/uniteEntries';
import type {FileCoverage} from '../../model/coverage';
import {ignoredLinesOf} from '../../model/ignoredLines';
import {continuedStatements, outlineOf, type CodePart} from '../../model/outline';
import {isFiller} from '../../project/changes/changedCode';
import type {FileChanges} from '../../project/changes/changes';
import {statementsInSource, type CountedStatement, type StatementByLine} from './sourceStatements';

export interface ExecutableChanges {
  /** The count is 0 for a line that never ran. */
  counted: [line: number, hits: number][];
  /** The lines of statements that coverage has no counter for. */
  lost: number[];
}

function statementsInCoverage(file: FileCoverage, lines: readonly number[]): StatementByLine {
  const counted = cached(({lines: [line], ran}: CodePart) => ({line, ran}));
  return new Map(
    [...continuedStatements(outlineOf(file), lines)].map(([line, part]) => [line, counted(part)]),
  );
}

/**
 * Picks the executable lines from changes whose comments were removed. As in Istanbul, a line counts if a statement's counter
 * starts on it. Its other changed lines count once, at the first, unless that line already stands for it.
 */
export function executableChanges(
  file: FileCoverage,
  changes: FileChanges,
  tested?: {source: string; path: string},
): ExecutableChanges {
  const hitsByLine = lineHits(file);
  // Jest's V8 coverage provider reports a statement for every line, even for a line with nothing to run.
  const isV8Coverage = isFromV8(file);
  const sorted = [...changes].sort(([a], [b]) => a - b);
  const others = sorted.flatMap(([line, text]) => (hitsByLine.has(line) || isFiller(text) ? [] : line));
  const mayParse = tested && others.length > 0 && !isV8Coverage;
  const statementByLine =
    (mayParse && statementsInSource(file, tested, others)) || statementsInCoverage(file, others);
  const ignored = new Set(ignoredLinesOf(tested?.source, file));

  const seen = new Set<object>();
  // A line has the highest count of its statements, which may be that of the call around a callback.
  const isCounted = (statement: CountedStatement): boolean =>
    seen.has(statement) ||
    (changes.has(statement.line) && Boolean(hitsByLine.get(statement.line)) === statement.ran);
  const {counted, lost}: ExecutableChanges = {counted: [], lost: []};
  for (const [line, text] of sorted) {
    const [hits, statement] = [hitsByLine.get(line), statementByLine.get(line)];
    if (hits !== undefined) {
      if (!(isV8Coverage && isFiller(text))) counted.push([line, hits]);
    } else if (statement === 'lost') {
      if (!ignored.has(line)) lost.push(line);
    } else if (statement && !isCounted(statement)) {
      seen.add(statement);
      counted.push([line, Number(statement.ran)]);
    }
  }
  return {counted, lost};
}

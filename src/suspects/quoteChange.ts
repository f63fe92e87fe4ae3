import {plural} from '../base/text';
import type {FileDiff} from '../project/changes/changes';
import {cutEnd} from '../wording/plainText';
import type {ChangedCode, Suspect} from './Suspicion';

const MAX_LINES = 4;
const MAX_LINE_CHARS = 200;

function cut(lines: string[], indent: number): string[] {
  const shown = lines.slice(0, MAX_LINES).map(line => cutEnd(line.slice(indent).trimEnd(), MAX_LINE_CHARS));
  return lines.length > MAX_LINES ? [...shown, `… ${plural(lines.length - MAX_LINES, 'more line')}`] : shown;
}

/** The old and the new code of a suspect. For a whole file, it is that of its first change. */
export function quoteChange(
  {line, lines, deletedAt, isWholeFile}: Suspect,
  {added, removals}: FileDiff,
): ChangedCode {
  const newLines: string[] = [];
  const lastLine = isWholeFile || deletedAt !== undefined ? Infinity : lines[1];
  for (let next = line; next <= lastLine && added.has(next); next++) newLines.push(added.get(next) ?? '');

  // A deletion at the end of a file counts for its last line.
  const removal =
    deletedAt === undefined
      ? removals.find(({line: start, addedCount}) => start <= line && line < start + Math.max(1, addedCount))
      : removals.find(({line: start}) => start >= deletedAt);
  let oldLines = removal?.texts ?? [];
  // Where each line has replaced one other, the suspect may be just some of them.
  if (removal?.addedCount === oldLines.length) {
    oldLines = oldLines.slice(line - removal.line).slice(0, newLines.length);
  }
  const indent = [...oldLines, ...newLines].reduce(
    (least, text) => (text.trim() ? Math.min(least, text.search(/\S/)) : least),
    MAX_LINE_CHARS,
  );
  return {removed: cut(oldLines, indent), added: cut(newLines, indent)};
}

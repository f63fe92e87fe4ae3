import {sharedStartLength} from '../failures/likeness';
import type {FileDiff} from '../project/changes/changes';
import {cutEnd} from '../wording/plainText';
import type {ChangedCode, Suspect} from './Suspicion';

const MAX_LINES = 4;
const MAX_LINE_CHARS = 200;
const CHARS_BEFORE_DIFFERENCE = 60;

/** Lines that were only indented anew would crowd out the real edit. */
function withoutReindented(lines: string[], otherSide: string[]): string[] {
  const otherTexts = new Set(otherSide.map(line => line.trim()));
  return lines.filter(line => !otherTexts.has(line.trim()));
}

/** Two long lines that start alike would look equal once cut, so they lose their start instead. */
function cut(lines: string[], otherSide: string[], indent: number): string[] {
  return lines.slice(0, MAX_LINES).map((line, i) => {
    const sharedChars = line.length > MAX_LINE_CHARS ? sharedStartLength(line, otherSide[i] ?? '') : 0;
    const isFar = sharedChars > MAX_LINE_CHARS / 2;
    const shown = isFar ? `…${line.slice(sharedChars - CHARS_BEFORE_DIFFERENCE)}` : line.slice(indent);
    return cutEnd(shown.trimEnd(), MAX_LINE_CHARS);
  });
}

function excerptOf(allOld: string[], allNew: string[]): ChangedCode {
  const edited = [withoutReindented(allOld, allNew), withoutReindented(allNew, allOld)] as const;
  const [oldLines, newLines] = edited.some(lines => lines.length > 0) ? edited : [allOld, allNew];
  const indent = [...oldLines, ...newLines].reduce(
    (least, text) => (text.trim() ? Math.min(least, text.search(/\S/)) : least),
    MAX_LINE_CHARS,
  );
  const [removed, added] = [cut(oldLines, newLines, indent), cut(newLines, oldLines, indent)];
  return {removed, added, linesLeftOut: allOld.length + allNew.length - removed.length - added.length};
}

/** The old and the new code of a suspect. For a whole file, it is that of its first change. */
export function quoteChange(
  {line, lines, deletedAt, isWholeFile}: Suspect,
  {added, removals}: FileDiff,
): ChangedCode {
  const newLines: string[] = [];
  const lastLine = isWholeFile ? Infinity : lines[1];
  for (let next = line; next <= lastLine && added.has(next); next++) newLines.push(added.get(next) ?? '');

  // A deletion at the end of a file counts for its last line.
  const removal =
    deletedAt === line
      ? removals.find(({line: start}) => start >= deletedAt)
      : removals.find(({line: start, addedCount}) => start <= line && line < start + Math.max(1, addedCount));
  let oldLines = removal?.texts ?? [];
  // Where each line has replaced one other, the suspect may be just some of them.
  if (removal?.addedCount === oldLines.length) {
    oldLines = oldLines.slice(line - removal.line).slice(0, newLines.length);
  }
  return excerptOf(oldLines, newLines);
}

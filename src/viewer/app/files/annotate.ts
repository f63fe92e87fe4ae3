import {BRANCH_NOTES, type FileGaps, type Span} from '../../pageData';

/** The part of one line that belongs to code that never ran (`missed`) or to a branch arm not taken (`untaken`). */
export interface UncoveredColumns {
  from: number;
  to: number;
  kind: 'missed' | 'untaken';
}

interface LineNotes {
  hits?: number;
  branches?: {taken: number; arms: number; note?: string};
  uncovered: UncoveredColumns[];
}

interface Annotations {
  byLine: Map<number, LineNotes>;
  /** The first line of each series of lines with a gap (code that never ran), and of each function that never ran. */
  gapLines: number[];
}

/** A line has `branches` only if one of its branch arms was not taken. */
export const hasGap = ({hits, branches, uncovered}: LineNotes): boolean =>
  hits === 0 || branches !== undefined || uncovered.length > 0;

/** Groups a file's gaps by line, for drawing. It also finds the lines to which the "Next gap" button jumps. */
export function annotate(
  {lineHits, missed, missedFunctionLines, untaken, partialBranches}: FileGaps,
  lineCount: number,
): Annotations {
  const byLine = new Map<number, LineNotes>();
  const notesOf = (line: number): LineNotes => {
    const notes = byLine.get(line) ?? {uncovered: []};
    byLine.set(line, notes);
    return notes;
  };
  const addSpan = (
    [startLine, startColumn, endLine, endColumn]: Span,
    kind: UncoveredColumns['kind'],
  ): void => {
    for (let line = Math.max(1, startLine); line <= Math.min(endLine, lineCount); line++) {
      notesOf(line).uncovered.push({
        kind,
        from: line === startLine ? startColumn : 0,
        // An end column of -1 means the end of the line.
        to: line === endLine && endColumn >= 0 ? endColumn : Infinity,
      });
    }
  };
  for (const [line, hits] of lineHits) notesOf(line).hits = hits;
  for (const [line, taken, arms, note] of partialBranches) {
    notesOf(line).branches = {taken, arms, note: BRANCH_NOTES[note]};
  }
  for (const span of missed) addSpan(span, 'missed');
  for (const span of untaken) addSpan(span, 'untaken');

  const gapLines: number[] = [];
  const functionLines = new Set(missedFunctionLines);
  let previousHasGap = false;
  for (const [line, notes] of [...byLine].sort(([a], [b]) => a - b)) {
    const lineHasGap = hasGap(notes);
    const startsGap = lineHasGap && (!previousHasGap || functionLines.has(line));
    if (startsGap && line <= lineCount) gapLines.push(line);
    previousHasGap = lineHasGap;
  }
  return {byLine, gapLines};
}

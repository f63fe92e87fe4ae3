import {unique} from '../../../base/records';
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

/** A line has `branches` only if one of its branch arms was not taken. */
export const hasGap = ({hits, branches, uncovered}: LineNotes): boolean =>
  hits === 0 || branches !== undefined || uncovered.length > 0;

/** The lines on which a gap starts: a statement or function that never ran, or a branch that was never taken. */
export function gapLinesOf({lineHits, missed, untaken, partialBranches}: FileGaps): number[] {
  const starts = [
    ...missed,
    ...untaken,
    ...partialBranches.filter(([, , , note]) => BRANCH_NOTES[note]),
    ...lineHits.filter(([, hits]) => hits === 0),
  ];
  return unique(starts.map(([line]) => line)).sort((a, b) => a - b);
}

/** Groups a file's gaps by line, for drawing. */
export function annotate(
  {lineHits, missed, untaken, partialBranches}: FileGaps,
  lineCount: number,
): Map<number, LineNotes> {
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
  return byLine;
}

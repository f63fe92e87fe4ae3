import {counterIdsOf} from '../../coverage/counterIdsOf';
import {lineHits} from '../../coverage/summarize';
import type {FileCoverage, Location} from '../../model/coverage';
import {armNumber} from '../../model/outline';
import {BRANCH_NOTES, type PackedGaps} from '../../viewer/pageData';

const END_OF_LINE = -1;
const NO_NOTE = BRANCH_NOTES.indexOf(undefined);
const NEVER_TRUE = BRANCH_NOTES.indexOf('never true');
const NOT_TAKEN = BRANCH_NOTES.indexOf('a branch was not taken');
const NEVER_FALSE = BRANCH_NOTES.indexOf('never false');

/**
 * Adds a location to `spans` and returns its first line. Does neither if the location is missing, or if an
 * `istanbul ignore` comment excludes it.
 */
function addSpan(spans: number[], location?: Location): number | undefined {
  if (!location || location.skip || typeof location.start.line !== 'number') return undefined;
  const {start, end} = location;
  const line = location.start.line;
  const endColumn = Number.isFinite(end.column) ? end.column : undefined;
  const [startColumn, endLine] = [start.column ?? 0, Math.max(line, end.line ?? line)];
  // A source map may leave a location empty. Istanbul then marks the rest of the line.
  const isEmpty = endLine === line && (endColumn ?? Infinity) <= startColumn;
  spans.push(line, startColumn, endLine, (isEmpty ? undefined : endColumn) ?? END_OF_LINE);
  return line;
}

function addMissedStatements(gaps: PackedGaps, {s, statementMap}: FileCoverage): void {
  for (const id of counterIdsOf(s)) {
    // Istanbul keeps the hit counts by id: `s` for statements, `f` for functions and `b` for the arms of branches.
    if (!s[id]) addSpan(gaps.missed, statementMap?.[id]);
  }
}

function addMissedFunctions(gaps: PackedGaps, {f, fnMap}: FileCoverage): void {
  for (const id of counterIdsOf(f)) {
    const mapping = fnMap?.[id];
    if (!mapping || f[id] || mapping.skip) continue;
    const {decl = mapping.loc, loc} = mapping;
    // In Istanbul's format, `decl` locates a function's name and `loc` its body. For an anonymous function, `decl` is
    // only the first character, so everything up to the body is highlighted.
    const extendsToBody = mapping.name?.startsWith('(anonymous') && decl !== loc;
    addSpan(gaps.missed, extendsToBody ? {start: decl.start, end: loc.start} : decl);
  }
}

function addBranchGaps(gaps: PackedGaps, {b, branchMap}: FileCoverage): void {
  const tallyByLine = new Map<number, {taken: number; arms: number; note: number}>();
  for (const id of counterIdsOf(b)) {
    const branch = branchMap?.[id];
    const line = branch?.loc?.start.line ?? branch?.line ?? branch?.locations[0]?.start.line;
    if (!branch || typeof line !== 'number') continue;
    const tally = tallyByLine.get(line) ?? {taken: 0, arms: 0, note: NO_NOTE};
    tallyByLine.set(line, tally);
    const hitsByArm = b[id] ?? [];
    tally.arms += hitsByArm.length;
    for (let arm = 0; arm < hitsByArm.length; arm++) {
      if ((hitsByArm[arm] ?? 0) > 0 || branch.locations[arm]?.skip) {
        tally.taken++;
      } else if (branch.type !== 'if') {
        if (!addSpan(gaps.untaken, branch.locations[arm])) tally.note = NOT_TAKEN;
      } else if (hitsByArm.some(Boolean)) {
        // Istanbul gives an arm of an `if` the location of the whole statement. That statement did run, so the line
        // gets a note instead of a highlight.
        tally.note = armNumber(branch, arm) === 0 ? NEVER_TRUE : NEVER_FALSE;
      }
    }
  }
  tallyByLine.forEach(({taken, arms, note}, line) => {
    if (taken < arms) gaps.partialBranches.push(line, taken, arms, note);
  });
}

/** Reduces a file's coverage to the data for the source view: the hits of each line, and the code that never ran. */
export function findGaps(file: FileCoverage, changedLines?: number[]): PackedGaps {
  const gaps: PackedGaps = {
    lineHits: [],
    missed: [],
    untaken: [],
    partialBranches: [],
    changedLines,
  };
  lineHits(file).forEach((hits, line) => gaps.lineHits.push(line, hits));
  addMissedStatements(gaps, file);
  addMissedFunctions(gaps, file);
  addBranchGaps(gaps, file);
  return gaps;
}

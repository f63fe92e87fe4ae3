import {counterIdsOf} from '../../coverage/counterIdsOf';
import {lineHits} from '../../coverage/summarize';
import type {FileCoverage, Location} from '../../model/coverage';
import type {FileGaps, PartialBranches, Span} from '../../viewer/pageData';

const END_OF_LINE = -1;

/** Adds nothing for a location that is missing, or that an `istanbul ignore` comment excludes. */
function addSpan(spans: Span[], location?: Location): void {
  if (!location || location.skip || typeof location.start.line !== 'number') return;
  const {start, end} = location;
  const line = location.start.line;
  const endColumn = Number.isFinite(end.column) ? end.column : undefined;
  spans.push([line, start.column ?? 0, end.line ?? line, endColumn ?? END_OF_LINE]);
}

function findMissedStatements(file: FileCoverage): Span[] {
  const spans: Span[] = [];
  for (const id of counterIdsOf(file.s)) {
    // Istanbul keeps the hit counts by id: `s` for statements, `f` for functions and `b` for the arms of branches.
    if (!file.s[id]) addSpan(spans, file.statementMap?.[id]);
  }
  return spans;
}

function findMissedFunctions(file: FileCoverage): Span[] {
  const spans: Span[] = [];
  for (const id of counterIdsOf(file.f)) {
    const mapping = file.fnMap?.[id];
    if (!mapping || file.f[id] || mapping.skip) continue;
    const {decl = mapping.loc, loc} = mapping;
    // In Istanbul's format, `decl` locates a function's name and `loc` its body. For an anonymous function, `decl` is
    // only the first character, so everything up to the body is highlighted.
    const extendsToBody = mapping.name?.startsWith('(anonymous') && decl !== loc;
    addSpan(spans, extendsToBody ? {start: decl.start, end: loc.start} : decl);
  }
  return spans;
}

function findBranchGaps(file: FileCoverage): Pick<FileGaps, 'untaken' | 'partialBranches'> {
  const untaken: Span[] = [];
  const tallyByLine = new Map<number, {taken: number; arms: number; note?: string}>();
  for (const id of counterIdsOf(file.b)) {
    const branch = file.branchMap?.[id];
    const line = branch?.loc?.start.line ?? branch?.line ?? branch?.locations[0]?.start.line;
    if (!branch || typeof line !== 'number') continue;
    const tally = tallyByLine.get(line) ?? {taken: 0, arms: 0, note: undefined};
    tallyByLine.set(line, tally);
    const hitsByArm = file.b[id];
    hitsByArm?.forEach((hits, arm) => {
      tally.arms++;
      if (hits > 0 || branch.locations[arm]?.skip) {
        tally.taken++;
      } else if (branch.type !== 'if') {
        addSpan(untaken, branch.locations[arm]);
      } else if (hitsByArm.some(Boolean)) {
        // Istanbul gives an arm of an `if` the location of the whole statement. That statement did run, so the line
        // gets a note instead of a highlight.
        tally.note = arm === 0 ? 'never true' : 'never false';
      }
    });
  }

  const partialBranches: PartialBranches[] = [];
  tallyByLine.forEach(({taken, arms, note}, line) => {
    if (taken < arms) partialBranches.push(note ? [line, taken, arms, note] : [line, taken, arms]);
  });
  return {untaken, partialBranches};
}

/** Reduces a file's coverage to the data for the source view: the hits of each line, and the code that never ran. */
export function findGaps(file: FileCoverage): FileGaps {
  const missedFunctions = findMissedFunctions(file);
  const {untaken, partialBranches} = findBranchGaps(file);
  return {
    lineHits: [...lineHits(file)],
    missed: [...findMissedStatements(file), ...missedFunctions],
    missedFunctionLines: missedFunctions.map(([line]) => line),
    untaken,
    partialBranches,
  };
}

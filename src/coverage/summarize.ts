import {addSummaries, totalsOf} from '../model/coverage';
import type {CoverageSummaries, CoverageSummary, FileCoverage, Totals} from '../model/coverage';
import type {Run} from '../model/run';
import {counterIdsOf} from './counterIdsOf';

type Statements = Pick<FileCoverage, 's' | 'statementMap'>;

/** The hits of each line: the highest count of the statements that start on it. An ignored statement counts as hit. */
export function lineHits({s, statementMap}: Statements): Map<number, number> {
  const lines = new Map<number, number>();
  if (!statementMap) return lines;
  for (const id of counterIdsOf(s)) {
    const location = statementMap[id];
    const line = location?.start.line;
    if (typeof line !== 'number') continue;
    const hits = s[id] || (location?.skip ? 1 : 0);
    const highestHits = lines.get(line);
    if (highestHits === undefined || hits > highestHits) lines.set(line, hits);
  }
  return lines;
}

function countItems(hits: Record<string, number>, map?: Record<string, {skip?: boolean}>): Totals {
  let total = 0;
  let covered = 0;
  let skipped = 0;
  for (const id of counterIdsOf(hits)) {
    total++;
    if (hits[id]) covered++;
    else if (map?.[id]?.skip) skipped++;
  }
  return totalsOf(total, covered + skipped, skipped);
}

function countBranchArms({b, branchMap}: FileCoverage): Totals {
  let total = 0;
  let covered = 0;
  let skipped = 0;
  for (const id of counterIdsOf(b)) {
    const arms = b[id] ?? [];
    total += arms.length;
    for (let arm = 0; arm < arms.length; arm++) {
      if ((arms[arm] ?? 0) > 0) covered++;
      else if (branchMap?.[id]?.locations?.[arm]?.skip) skipped++;
    }
  }
  return totalsOf(total, covered + skipped, skipped);
}

/**
 * The fast path of `countLines`. Statements are usually in source order, and then their lines can be counted without
 * collecting them in a Map. Returns undefined if a statement has no line, is out of order or has a negative count.
 */
function countOrderedLines({s, statementMap}: Statements): Totals | undefined {
  let total = 0;
  let covered = 0;
  let lastLine = 0;
  let lastCoveredLine = 0;
  for (const id of counterIdsOf(s)) {
    const location = statementMap?.[id];
    const line = location?.start.line;
    const hits = s[id] ?? 0;
    if (!line || line < lastLine || hits < 0) return undefined;
    if (line > lastLine) total++;
    lastLine = line;
    if ((hits || location.skip) && line !== lastCoveredLine) {
      lastCoveredLine = line;
      covered++;
    }
  }
  return totalsOf(total, covered);
}

function countLines(file: FileCoverage): Totals {
  // Without the locations of the statements, only Istanbul's hits by line (`l`) can tell which lines ran.
  if (!file.statementMap) return countItems(file.l ?? {});
  const ordered = countOrderedLines(file);
  if (ordered) return ordered;
  const lines = lineHits(file);
  let covered = 0;
  for (const hits of lines.values()) if (hits) covered++;
  return totalsOf(lines.size, covered);
}

/** An ignored statement, function or branch arm without hits counts as covered and as skipped. */
export function summarizeFile(file: FileCoverage): CoverageSummary {
  return {
    statements: countItems(file.s, file.statementMap),
    branches: countBranchArms(file),
    functions: countItems(file.f, file.fnMap),
    lines: countLines(file),
  };
}

export function summarizeFiles(coverage: ReadonlyMap<string, FileCoverage>): CoverageSummaries {
  const files = new Map<string, CoverageSummary>();
  for (const [path, file] of coverage) files.set(path, summarizeFile(file));
  return {total: addSummaries([...files.values()]), files};
}

/** A run has `summaries` in place of `coverage` when it was merged from coverage-summary.json files. */
export const summariesOf = ({summaries, coverage}: Run): CoverageSummaries | undefined =>
  summaries ?? (coverage && summarizeFiles(coverage.files));

/** Istanbul leaves both fields out for an implicit `else`; source maps give a `null` column for "end of line". */
interface Position {
  line?: number | null;
  column?: number | null;
}

export interface Location {
  start: Position;
  end: Position;
  /** True when a comment such as `istanbul ignore next` excludes this statement, function or branch. */
  skip?: boolean;
}

export interface FunctionMapping {
  name?: string;
  decl?: Location;
  loc: Location;
  line?: number;
  skip?: boolean;
}

export interface BranchMapping {
  type?: string;
  loc?: Location;
  locations: Location[];
  line?: number;
}

/** One file in Istanbul's format: hit counts by id, and optionally the location of each id. */
export interface FileCoverage {
  path?: string;
  statementMap?: Record<string, Location>;
  fnMap?: Record<string, FunctionMapping>;
  branchMap?: Record<string, BranchMapping>;
  /** The hit count of each statement. */
  s: Record<string, number>;
  /** The hit count of each function. */
  f: Record<string, number>;
  /** The hit count of each arm of each branch. */
  b: Record<string, number[]>;
  /** How often each arm of a logical expression was truthy (nyc's `reportLogic`). */
  bT?: Record<string, number[]>;
  /** Hits by line, derived from the statements. */
  l?: Record<string, number>;
  /** The source map of the generated code. It is present only while the locations refer to that code. */
  inputSourceMap?: object;
  /** The hash that identifies this instrumented version of the file. */
  hash?: string;
  /** True when no test loaded the file, and this object is only a placeholder for its coverage. */
  all?: boolean;
}

export type CoverageMapData = Record<string, FileCoverage>;

export const METRICS = ['statements', 'branches', 'functions', 'lines'] as const;
export type Metric = (typeof METRICS)[number];

export interface Totals {
  total: number;
  covered: number;
  skipped: number;
  pct: number;
}

/** The totals of one file or of several, as in `coverage-summary.json`. */
export type CoverageSummary = Record<Metric, Totals>;

export function byMetric<T>(valueOf: (metric: Metric) => T): Record<Metric, T> {
  return {
    statements: valueOf('statements'),
    branches: valueOf('branches'),
    functions: valueOf('functions'),
    lines: valueOf('lines'),
  };
}

/** Rounds down to two decimals, in the same floating-point steps as Istanbul, so that the two results never differ. */
export function percent(covered: number, total: number): number {
  return total > 0 ? Math.floor((100_000 * covered) / total / 10) / 100 : 100;
}

export function totalsOf(total: number, covered: number, skipped = 0): Totals {
  return {total, covered, skipped, pct: percent(covered, total)};
}

export type PartialSummary = Partial<Record<Metric, {total: number; covered: number; skipped?: number}>>;

/** Adds up coverage summaries. If one of them lacks a metric, that metric counts as 0 of 0 there. */
export function addSummaries(summaries: readonly PartialSummary[]): CoverageSummary {
  return byMetric(metric => {
    let total = 0;
    let covered = 0;
    let skipped = 0;
    for (const summary of summaries) {
      const counts = summary[metric];
      if (!counts) continue;
      total += counts.total;
      covered += counts.covered;
      skipped += counts.skipped ?? 0;
    }
    return totalsOf(total, covered, skipped);
  });
}

export interface CoverageSummaries {
  total: CoverageSummary;
  files: Map<string, CoverageSummary>;
  /** The metrics that a `coverage-summary.json` left out. They appear as 0 of 0, although they were never measured. */
  lacking?: Metric[];
}

export const hasNoData = ({total}: CoverageSummaries): boolean =>
  METRICS.every(metric => total[metric].total === 0);

/**
 * The metrics that the coverage has no figures for. Real code may have no branches or functions, but it always has
 * statements and lines, so a total of 0 for those means that they were not measured.
 */
export function unmeasuredMetrics({total, lacking}: CoverageSummaries): Metric[] {
  return METRICS.filter(metric => {
    if (lacking?.includes(metric)) return true;
    return (metric === 'lines' || metric === 'statements') && total[metric].total === 0;
  });
}

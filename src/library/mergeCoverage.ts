import {describeValue, isArray, isRecord} from '../base/records';
import {percent} from '../model/coverage';

interface MetricCounts {
  total: number;
  hit: number;
}

/** The keys are the names of metrics: `lines`, `branches` or any other. */
type CountsByMetric = Record<string, MetricCounts>;

export interface SummaryReport {
  total: CountsByMetric;
  data: Record<string, CountsByMetric>;
}

/** The running sums by metric, and then by the name of the count, such as `total` or `hit`. */
type Sums = Map<string, Map<string, number>>;

function requireEntries(value: unknown, label: string): [string, unknown][] {
  if (!isRecord(value)) throw new Error(`${label} must be an object, but is ${describeValue(value)}.`);
  return Object.entries(value);
}

function addCounts(sums: Sums, metrics: unknown, label: string): void {
  for (const [metric, counts] of requireEntries(metrics, label)) {
    const sum = sums.get(metric) ?? new Map<string, number>();
    sums.set(metric, sum);
    for (const [name, count] of requireEntries(counts, `${label}.${metric}`)) {
      // A percentage cannot be added up. Only its key is kept, and `toCounts` computes it from the sums.
      const addend = name === 'pct' ? 0 : count;
      if (typeof addend !== 'number' || !Number.isFinite(addend) || addend < 0) {
        throw new Error(
          `${label}.${metric}.${name} must be a number, 0 or more, but is ${describeValue(count)}.`,
        );
      }
      sum.set(name, (sum.get(name) ?? 0) + addend);
    }
  }
}

function toCounts(sums: Sums): CountsByMetric {
  const metrics = [...sums].map(([metric, sum]) => {
    if (sum.has('pct')) {
      const covered = sum.get('hit') ?? sum.get('covered') ?? 0;
      sum.set('pct', percent(covered, sum.get('total') ?? 0));
    }
    return [metric, Object.fromEntries(sum) as unknown as MetricCounts] as const;
  });
  return Object.fromEntries(metrics);
}

/**
 * Adds up the counts of coverage summaries, file by file and in total. A file that is in two reports is counted twice.
 */
export function mergeCoverage(reports: readonly SummaryReport[]): SummaryReport {
  if (!isArray(reports)) throw new Error(`reports must be an array, but is ${describeValue(reports)}.`);
  const total: Sums = new Map();
  const files = new Map<string, Sums>();
  reports.forEach((report, i) => {
    addCounts(total, report?.total, `reports[${i}].total`);
    for (const [path, metrics] of requireEntries(report.data, `reports[${i}].data`)) {
      const sums = files.get(path) ?? (new Map() as Sums);
      files.set(path, sums);
      addCounts(sums, metrics, `reports[${i}].data["${path}"]`);
    }
  });
  return {
    total: total.size > 0 ? toCounts(total) : {lines: {total: 0, hit: 0}, branches: {total: 0, hit: 0}},
    data: Object.fromEntries([...files].map(([path, sums]) => [path, toCounts(sums)])),
  };
}

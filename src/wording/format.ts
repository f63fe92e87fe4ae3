import type {Totals} from '../model/coverage';
import type {TestCase, TestFile, TestStatus} from '../model/testFile';

export const STATUS_LABELS: Record<TestStatus, string> = {
  passed: 'Passed',
  failed: 'Failed',
  skipped: 'Skipped',
  pending: 'Todo',
};

export function formatDuration(ms: number): string {
  // Each limit is where rounding would spill into the next form, and give "1000ms", "10.00s" or "60.0s".
  if (ms < 999.5) return `${Math.round(ms)}ms`;
  if (ms < 9995) return `${(ms / 1000).toFixed(2)}s`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
}

/** The counts have no commas, so that they read as in Jest's own reports. */
export const formatTotals = ({pct, covered, total}: Totals): string => `${pct}% (${covered}/${total})`;

export const fileLabel = ({project, path}: Pick<TestFile, 'project' | 'path'>): string =>
  project ? `[${project}] ${path}` : path;

export const testLabel = ({ancestors, title}: Pick<TestCase, 'ancestors' | 'title'>): string =>
  [...ancestors, title].join(' › ');

export const formatMegabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;

export const shortCommit = (commit: string): string => commit.slice(0, 7);

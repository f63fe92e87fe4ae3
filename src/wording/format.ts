import type {Totals} from '../model/coverage';
import type {QuarantineTerms} from '../model/quarantine';
import {displayNameOf, type TestCase, type TestFile, type TestStatus, type Titles} from '../model/testFile';
import {cutEnd} from './plainText';

const MAX_TITLE_CHARS = 300;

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

export const testLabel = ({ancestors, title}: Titles): string => [...ancestors, title].join(' › ');

const quote = (title: string): string => `'${cutEnd(title, MAX_TITLE_CHARS)}'`;

/** Names a test on a line of the terminal that also names its file. */
export function quoteTitles({ancestors, title}: Titles): string {
  return ancestors.length > 0 ? `${quote(ancestors.join(' › '))} - ${quote(title)}` : quote(title);
}

export const formatMegabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;

export const shortCommit = (commit: string): string => commit.slice(0, 7);

/** For example: until 2027-01-31, owner: payments, reason: "a race". */
export function describeTerms({until, owner, reason}: QuarantineTerms): string {
  return [`until ${until}`, owner && `owner: ${owner}`, reason && `reason: "${reason}"`]
    .filter(Boolean)
    .join(', ');
}

export const describeQuarantined = ({quarantine}: Pick<TestCase, 'quarantine'>): string =>
  `Failed, and is in quarantine${quarantine ? ` ${describeTerms(quarantine)}` : ''}`;

/** A file's label without a project name that we have made up. It does not depend on which other projects ran. */
export const labelInJest = (file: Pick<TestFile, 'path' | 'project' | 'hasMadeUpProject'>): string =>
  fileLabel({path: file.path, project: displayNameOf(file)});

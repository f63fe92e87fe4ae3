import type {PageTestHistory} from '../../pageData';
import {isSlow, type PageFile, type PageRun, type PageTest} from '../data/loadRun';

type Field = 'word' | 'status' | '-status' | 'project' | 'file' | 'covers' | 'error';

/** Every word must match. Of several values of one field, one must; of `-status`, none may. */
export type Query = Record<Field, string[]>;

export const PAST_STATUSES: Record<string, (past: PageTestHistory) => boolean> = {
  new: past => past.change === 'newFailure',
  'still-failing': past => past.change === 'stillFailing',
  unstable: past => past.unstable,
  fixed: past => past.change === 'fixed',
  added: past => past.change === 'added',
  slower: past => past.usualMs !== undefined,
};
export const STATUSES = [
  'passed',
  'failed',
  'flaky',
  'slow',
  'skipped',
  'todo',
  'broken',
  ...Object.keys(PAST_STATUSES),
];

export const hasPast = (status: string, past?: PageTestHistory): boolean =>
  past !== undefined && Object.hasOwn(PAST_STATUSES, status) && PAST_STATUSES[status]?.(past) === true;

const TOKEN = /(?:(-?status|project|file|covers|error):)?(?:"([^"]*)"?|(\S*))/gi;

export function parseQuery(text: string): Query {
  const query: Query = {word: [], status: [], '-status': [], project: [], file: [], covers: [], error: []};
  for (const [, field = 'word', quoted, bare] of text.toLowerCase().matchAll(TOKEN)) {
    const value = quoted ?? bare;
    // The separator comes along when a test's name is copied from the page.
    if (!value || value === '›') continue;
    // The text summary calls a todo "pending".
    const statuses =
      value === 'pending'
        ? ['todo']
        : STATUSES.includes(value)
          ? [value]
          : STATUSES.filter(status => status.startsWith(value));
    query[field as Field].push(...(field.endsWith('status') && statuses.length > 0 ? statuses : [value]));
  }
  return query;
}

export const fieldToken = (field: Field, value: string): string =>
  `${field}:${/\s/.test(value) ? `"${value}"` : value}`;

/** The text with one value for `field`, or none. */
export function withField(text: string, field: Field, value?: string): string {
  const rest = text
    .replace(TOKEN, (token, name?: string) => (name?.toLowerCase() === field ? '' : token))
    .trim();
  return [value && fieldToken(field, value), rest].filter(Boolean).join(' ');
}

export const isEmpty = (query: Query): boolean => Object.values(query).every(values => values.length === 0);

export function hasStatus(run: PageRun, test: PageTest, status: string): boolean {
  if (hasPast(status, test.history)) return true;
  if (status === 'slow') return isSlow(run, test);
  if (status === 'passed' && test.outcome === 'flaky') return true;
  return test.outcome === (status === 'todo' ? 'pending' : status);
}

const anyOrNone = (values: string[], matches: (value: string) => boolean): boolean =>
  values.length === 0 || values.some(matches);

export interface FileMatch {
  tests: PageTest[];
  /** The file's own rows (its error, its output) match too. */
  itself: boolean;
}

/** What `covers:` and `error:` found, in data that is inflated only for them. Undefined where the query does not ask. */
export interface DeepMatches {
  covering?: ReadonlySet<PageFile>;
  failing?: ReadonlySet<PageTest | PageFile>;
}

export function matchFile(
  run: PageRun,
  file: PageFile,
  query: Query,
  {covering, failing}: DeepMatches,
): FileMatch {
  const path = file.path.toLowerCase();
  const project = file.project?.toLowerCase() ?? '';
  const match: FileMatch = {tests: [], itself: false};
  if (
    covering?.has(file) === false ||
    !anyOrNone(query.file, value => path.includes(value)) ||
    !anyOrNone(
      query.project,
      value =>
        project === value ||
        (project.startsWith(value) && !run.projects.some(name => name.toLowerCase() === value)),
    )
  ) {
    return match;
  }

  const words = query.word.filter(word => !path.includes(word) && !project.includes(word));
  match.itself =
    words.length === 0 &&
    failing?.has(file) !== false &&
    anyOrNone(
      query.status,
      status =>
        (status === 'failed' || status === 'broken' || hasPast(status, file.history)) && Boolean(file.broken),
    );
  for (const test of file.tests) {
    if (failing?.has(test) === false) continue;
    if (!anyOrNone(query.status, status => hasStatus(run, test, status))) continue;
    if (query['-status'].some(status => hasStatus(run, test, status))) continue;
    const name = words.length > 0 ? `${test.ancestors.join(' ')} ${test.title}`.toLowerCase() : '';
    if (words.every(word => name.includes(word))) match.tests.push(test);
  }
  return match;
}

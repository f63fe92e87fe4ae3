// The syntax of the search box: words, and fields such as `status:failed` or `file:"my test"`.
import {HISTORY_LABELS} from '../../../summary/historyLabels';
import type {PageFile} from '../data/loadRun';
import type {Route} from '../route';

type Field = 'word' | 'status' | '-status' | 'project' | 'file' | 'covers' | 'error';

/** A test must match every word, at least one value of each other field in use, and no value of `-status`. */
export type Query = Record<Field, string[]>;

export const STATUSES = [
  'passed',
  'failed',
  'flaky',
  'slow',
  'skipped',
  'todo',
  'broken',
  ...HISTORY_LABELS,
  'slower',
];

// A token is an optional field name and a value, as in `cart`, `-status:passed` or `file:"my test"`. The groups are the
// field, a quoted value and a bare value. The closing quote is optional, as it may not be typed yet.
const TOKEN = /(?:(-?status|project|file|covers|error):)?(?:"([^"]*)"?|(\S*))/gi;

/** Returns the statuses that a typed value stands for. The value may be a prefix: `f` gives failed, flaky and fixed. */
function expandStatus(value: string): string[] {
  // The text summary calls a todo "pending".
  if (value === 'pending') return ['todo'];
  if (STATUSES.includes(value)) return [value];
  const completions = STATUSES.filter(status => status.startsWith(value));
  return completions.length > 0 ? completions : [value];
}

export function parseQuery(text: string): Query {
  const query: Query = {word: [], status: [], '-status': [], project: [], file: [], covers: [], error: []};
  for (const [, field = 'word', quoted, bare] of text.toLowerCase().matchAll(TOKEN)) {
    const value = quoted ?? bare;
    // A test's name that is copied from the page has `›` between its titles. That is not a word to search for.
    if (!value || value === '›') continue;
    const values = field.endsWith('status') ? expandStatus(value) : [value];
    query[field as Field].push(...values);
  }
  return query;
}

export const fieldToken = (field: Field, value: string): string =>
  `${field}:${/\s/.test(value) ? `"${value}"` : value}`;

/** Returns the route that lists the tests of one file. */
export const testsOf = (file: PageFile): Route => ({view: 'tests', q: fieldToken('file', file.path)});

/** Replaces all values of `field` in a search text with `value`. Without a value, it removes them. */
export function withField(text: string, field: Field, value?: string): string {
  const rest = text
    .replace(TOKEN, (token, name?: string) => (name?.toLowerCase() === field ? '' : token))
    .trim();
  return [value && fieldToken(field, value), rest].filter(Boolean).join(' ');
}

export const isEmpty = (query: Query): boolean => Object.values(query).every(values => values.length === 0);

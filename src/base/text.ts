import {isRecord} from './records';

/**
 * Puts a comma before each group of three digits, as in 12,345. It avoids `Intl`, whose first use costs tens of
 * milliseconds.
 */
export const formatCount = (count: number): string =>
  count < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export function plural(count: number, singular: string, pluralForm = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : pluralForm}`;
}

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

// `instanceof Error` would not work here: inside a Jest test, Node's own errors come from another realm.
export const errorMessage = (error: unknown): string =>
  isRecord(error) && typeof error.message === 'string' ? error.message : String(error);

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/**
 * A slice keeps all of the text that it was taken from in memory. Joining it to something, and slicing again, makes V8
 * copy just the slice.
 */
export const copyOfStart = (text: string, maxChars: number): string => ` ${text.slice(0, maxChars)}`.slice(1);

/** Orders by code unit, so that the result does not depend on the locale. */
export function compareText(a: string, b: string): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

/** Lists the first items and counts the rest, as in "a, b and 3 more". */
export function listSome(items: readonly string[], maxListed: number): string {
  const listed = items.slice(0, maxListed).join(', ');
  return items.length > maxListed ? `${listed} and ${formatCount(items.length - maxListed)} more` : listed;
}

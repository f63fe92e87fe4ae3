// The quarantine file, which people write by hand. docs/reference/formats.md describes it.
import {existsSync} from 'node:fs';
import {closestSpelling} from '../base/closestSpelling';
import {normalizePath, relativePath, resolvePath} from '../base/paths';
import {describeValue, isRecord} from '../base/records';
import {errorMessage} from '../base/text';
import {parseWithComments, readTypedText} from '../io/json/parseWithComments';
import {withFileNameInErrors} from '../io/json/readJsonFile';
import type {QuarantineEntry} from '../model/quarantine';

const VERSION = 1;
const FIELDS = ['file', 'name', 'until', 'project', 'reason', 'owner'];
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
// A path that is copied from a summary may have a project before it, and a line after it.
const PRINTED_PATH = /^(?:\[(?<project>[^\]]+)\] )?(?<token><rootDir>[\\/]*)?(?<path>.*?)(?::\d+){0,2}$/s;

/** Days are those of UTC, so that all shards and all people agree. */
export const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

function optionalText(entry: Record<string, unknown>, field: string): string | undefined {
  const value = entry[field] ?? '';
  if (typeof value !== 'string') throw new Error(`"${field}" must be a text, but is ${describeValue(value)}`);
  return value.trim() === '' ? undefined : value;
}

function requiredText(entry: Record<string, unknown>, field: string): string {
  const value = optionalText(entry, field);
  if (value === undefined) throw new Error(`"${field}" is missing`);
  return value;
}

/** Only a date that starts with its year means the same in every country. */
function readDay(text: string): string {
  const [, year, , month = '', day = ''] = YEAR_FIRST.exec(text.trim()) ?? [];
  if (!year) {
    throw new Error(`"until" must be a date in the form YYYY-MM-DD, but is ${describeValue(text)}`);
  }
  const padded = [year, month.padStart(2, '0'), day.padStart(2, '0')].join('-');
  const time = Date.parse(padded);
  if (Number.isNaN(time) || dayOf(time) !== padded) {
    throw new Error(`"until" is ${describeValue(text)}, and there is no such day`);
  }
  return padded;
}

/** Where a path may start. Packages may share one file, whose paths start at the repository's root. */
export interface PathStarts {
  rootDir: string;
  repository?: string;
  /** True if the file lies outside `rootDir`. */
  isShared?: boolean;
}

/** The path from `rootDir`. It starts where more of it exists, so that an entry for a deleted file stays with its package. */
function locate(path: string, {rootDir, repository = rootDir, isShared}: PathStarts): string {
  const names = normalizePath(path).split('/');
  const existingNamesFrom = (start: string): number =>
    names.findLastIndex((_, i) => existsSync(resolvePath(start, names.slice(0, i + 1).join('/'))));
  const isFromRepository =
    repository !== rootDir &&
    ((isShared && existsSync(resolvePath(repository, path))) ||
      existingNamesFrom(repository) > existingNamesFrom(rootDir));
  return relativePath(rootDir, resolvePath(isFromRepository ? repository : rootDir, path));
}

function readEntry(entry: Record<string, unknown>, starts: PathStarts, now: number): QuarantineEntry {
  const {project, token, path = ''} = PRINTED_PATH.exec(requiredText(entry, 'file').trim())?.groups ?? {};
  const name = requiredText(entry, 'name');
  const until = readDay(requiredText(entry, 'until'));
  return {
    file: locate(path, token ? {rootDir: starts.rootDir} : starts),
    name,
    project: optionalText(entry, 'project') ?? project,
    until,
    hasEnded: dayOf(now) > until,
    reason: optionalText(entry, 'reason'),
    owner: optionalText(entry, 'owner'),
  };
}

function listOf(content: unknown): unknown[] {
  if (!isRecord(content)) {
    throw new Error(`it must be an object such as {"version": ${VERSION}, "tests": []}`);
  }
  const {version, tests} = content;
  if (typeof version === 'number' && version > VERSION) {
    throw new Error(
      `its format (version ${version}) is newer than this release reads (${VERSION}). Update jest-debrief`,
    );
  }
  if (version !== VERSION) throw new Error(`it must have "version": ${VERSION}`);
  if (!Array.isArray(tests)) throw new Error('it must have a list of entries as "tests"');
  return tests;
}

function labelOf(entry: unknown, position: number): string {
  const name = isRecord(entry) && (entry.name ?? entry.file);
  return `entry ${position + 1}${typeof name === 'string' ? ` (${describeValue(name)})` : ''}`;
}

/** Throws for anything that leaves in doubt which test is meant, or until when. */
export function readQuarantineFile(
  file: string,
  starts: PathStarts,
  now: number,
): Promise<{entries: QuarantineEntry[]; warnings: string[]}> {
  return withFileNameInErrors(file, async () => {
    const warnings: string[] = [];
    const entries = listOf(parseWithComments(await readTypedText(file))).map((entry, position) => {
      const label = labelOf(entry, position);
      if (!isRecord(entry)) throw new Error(`${label} must be an object, but is ${describeValue(entry)}`);
      for (const field of Object.keys(entry).filter(key => !FIELDS.includes(key))) {
        warnings.push(
          `In the quarantine file, ${label} has the unknown field "${field}". Did you mean "${closestSpelling(field, FIELDS)}"?`,
        );
      }
      try {
        return readEntry(entry, starts, now);
      } catch (error) {
        throw new Error(`in ${label}, ${errorMessage(error)}`, {cause: error});
      }
    });
    return {entries, warnings};
  });
}

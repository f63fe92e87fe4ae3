// Shards can run on machines that have the project in different folders. These functions remove what depends on the
// machine from the values that go into a shard file's header.
import {createHash} from 'node:crypto';
import {isAbsolutePath, relativePath, resolvePath} from '../base/paths';
import {escapeRegExp} from '../base/text';
import {METRICS} from '../model/coverage';
import {resolveOptionPath} from '../options/resolveOptionPath';
import {recordedOptions, type ReporterOptions} from '../options/table';
import type {Threshold, Thresholds} from '../options/thresholds';

const HASH_CHARS = 12;

/** Makes a path look the same whether it is plain or escaped in a pattern, and whichever separator it uses. */
function normalizeSlashes(text: string): string {
  // Removes a backslash that escapes punctuation, so that `my\.app` becomes `my.app`.
  const unescaped = text.replace(/\\(?=[^\w\\])/g, '');
  return unescaped.replace(/[\\/]+/g, '/');
}

/** Matches `rootDir`, or a folder above it, at the start of a path. The path may follow `"`, `^` or `!`. */
function leadingFolderPattern(rootDir: string): RegExp {
  const segments = normalizeSlashes(rootDir).split('/');
  const folders: string[] = [];
  for (let length = segments.length; length > 1; length--) {
    folders.push(escapeRegExp(segments.slice(0, length).join('/')));
  }
  // For `/ci/app`, this matches `/ci/app` in `^/ci/app/src`, and `/ci` in `/ci/lib`, but nothing in `/city`.
  return new RegExp(`(?<=^|["^!])(${folders.join('|')})(?=[/"]|$)`, 'g');
}

/**
 * Hashes a part of Jest's configuration so that the result is the same on every machine. Jest writes `rootDir`, or a
 * folder above it, into the paths and patterns of its configuration, so those folders are removed first.
 */
export function portableHash(value: unknown, rootDir: string): string {
  const leadingFolder = leadingFolderPattern(rootDir);
  const json = JSON.stringify(value, (_, inner: unknown) =>
    typeof inner === 'string' ? normalizeSlashes(inner).replace(leadingFolder, '') : inner,
  );
  return createHash('sha256').update(json).digest('hex').slice(0, HASH_CHARS);
}

function numericLimitsOf(threshold?: Threshold): Threshold {
  const limits: Threshold = {};
  for (const metric of METRICS) {
    const limit = Number(threshold?.[metric]);
    if (Number.isFinite(limit)) limits[metric] = limit;
  }
  return limits;
}

/**
 * Rewrites threshold keys that are absolute, or relative to `keysDir`, to be relative to `rootDir`. Limits that cannot
 * be read as numbers are dropped, since Jest would not act on them.
 */
export function portableThresholds(thresholds: Thresholds, keysDir: string, rootDir: string): Thresholds {
  const portableKey = (key: string): string => {
    if (key === 'global' || (keysDir === rootDir && !isAbsolutePath(key))) return key;
    const absolutePath = resolvePath(keysDir, key.replace(/^<rootDir>/, '.'));
    const trailingSlash = /[\\/]$/.test(key) ? '/' : '';
    return `./${relativePath(rootDir, absolutePath)}${trailingSlash}`;
  };
  return Object.fromEntries(
    Object.entries(thresholds).map(([key, threshold]) => [portableKey(key), numericLimitsOf(threshold)]),
  );
}

/** Returns the reporter's options that go into a shard file, with their paths relative to `rootDir`. */
export function portableOptions(options: ReporterOptions, rootDir: string): ReporterOptions {
  const {changedLines, baselineFile, thresholds} = options;
  return {
    ...recordedOptions(options),
    changedLines: changedLines || undefined,
    baselineFile: baselineFile ? relativePath(rootDir, resolveOptionPath(rootDir, baselineFile)) : undefined,
    thresholds: thresholds && portableThresholds(thresholds, rootDir, rootDir),
  };
}

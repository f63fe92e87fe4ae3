import {realpathSync, statSync} from 'node:fs';
import path from 'node:path';
import {plural} from '../base/text';
import type {JsonReader} from '../io/json/JsonReader';
import {readJsonFile} from '../io/json/readJsonFile';
import type {Terminal} from '../io/terminal';
import {LAST_RUN_FILE, SHARD_EXTENSION} from '../shards/format/constants';

const IGNORED = ['**/node_modules/**', '**/.git/**'];

interface Search {
  terminal: Terminal;
  /** A folder's last-run file goes before its JSON. Otherwise it is the last choice: it may be an earlier run's. */
  preferLastRun?: boolean;
  acceptSummary?: boolean;
}

/** V8's raw output, which c8 leaves beside its report, and this package's own JSON. A damaged file is neither. */
async function isSideFile(file: string): Promise<boolean> {
  const firstMember = async (json: JsonReader): Promise<boolean> => {
    const key: unknown = (await json.keys().next()).value;
    return (key === 'result' || key === 'version') && !(await json.nextIs('object'));
  };
  return readJsonFile(file, firstMember, {startOnly: true}).catch(() => false);
}

async function withoutSideFiles(files: string[], acceptSummary = false): Promise<string[]> {
  const kept = [];
  for (const file of files) {
    // A summary says nothing that the coverage-final.json beside it does not.
    const isSpare =
      path.basename(file) === 'coverage-summary.json' &&
      (!acceptSummary || files.includes(path.join(file, '../coverage-final.json')));
    if (!isSpare && !(await isSideFile(file))) kept.push(file);
  }
  return kept;
}

async function inFolder(folder: string, {terminal, preferLastRun, acceptSummary}: Search): Promise<string[]> {
  const {glob} = await import('tinyglobby');
  // nyc and Vitest keep notes of their own in these.
  const ignore = [...IGNORED, '**/processinfo/**', '**/.tmp/**'];
  const found = (await glob([`**/*${SHARD_EXTENSION}`, '**/*.json'], {cwd: folder, dot: true, ignore})).map(
    file => path.join(folder, file),
  );
  const lastRuns = found.filter(file => path.basename(file) === LAST_RUN_FILE);
  const shards = found.filter(file => file.endsWith(SHARD_EXTENSION) && !lastRuns.includes(file));
  const json = await withoutSideFiles(
    found.filter(file => !file.endsWith(SHARD_EXTENSION)),
    acceptSummary,
  );
  if (lastRuns.length + shards.length + json.length === 0) {
    throw new Error(
      `The folder ${folder} has no shard file (*${SHARD_EXTENSION}) and no JSON file of coverage or results.`,
    );
  }
  if (shards.length === 0) {
    return lastRuns.length > 0 && (preferLastRun || json.length === 0) ? lastRuns : json;
  }
  if (json.length > 0) {
    terminal.warn(
      `Of ${folder}, only the shard files are read. To merge its ${plural(json.length, 'JSON file')} too, name them.`,
    );
  }
  return shards;
}

async function expand(input: string, search: Search): Promise<string[]> {
  const stats = statSync(input, {throwIfNoEntry: false});
  if (stats) return stats.isDirectory() ? inFolder(input, search) : [input];
  const {glob, isDynamicPattern} = await import('tinyglobby');
  const pattern = input.replaceAll(path.sep, '/');
  // Reading it will say that it is missing, in the way that --skip-invalid can pass over.
  if (!isDynamicPattern(pattern)) return [input];
  const matches = await glob(pattern, {
    onlyFiles: false,
    expandDirectories: false,
    ignore: IGNORED,
    absolute: path.isAbsolute(input),
  });
  if (matches.length === 0) throw new Error(`No file matches ${input}.`);
  return (await Promise.all(matches.map(match => expand(match, search)))).flat();
}

/** Sorted. A file that the arguments reach twice is read once. */
export async function findInputs(inputs: readonly string[], search: Search): Promise<string[]> {
  const files = new Map<string, string>();
  for (const input of inputs) {
    for (const file of await expand(input, search)) {
      files.set(statSync(file, {throwIfNoEntry: false})?.isFile() ? realpathSync(file) : file, file);
    }
  }
  return [...files.values()].sort();
}

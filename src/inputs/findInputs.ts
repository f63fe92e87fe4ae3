import {realpathSync, statSync} from 'node:fs';
import path from 'node:path';
import {unique} from '../base/records';
import {plural} from '../base/text';
import type {JsonReader} from '../io/json/JsonReader';
import {readJsonFile} from '../io/json/readJsonFile';
import type {Terminal} from '../io/terminal';
import {LAST_RUN_FILE, SHARD_EXTENSION} from '../shards/format/constants';

const IGNORED_GLOBS = ['**/node_modules/**', '**/.git/**'];
/** nyc and Vitest keep their working files in these folders. */
const WORKING_FOLDERS = ['processinfo', '.tmp'];

interface SearchOptions {
  terminal: Terminal;
  /**
   * Whether a folder's last-run file, the shard file that the reporter leaves for `ratchet`, is chosen over its JSON
   * files. By default it is used only when the folder has nothing else, because it may be left from an earlier run.
   */
  preferLastRun?: boolean;
  acceptSummary?: boolean;
}

/**
 * Recognizes two kinds of JSON that often lie beside the inputs: raw V8 coverage from c8, whose first key is `result`,
 * and this package's JSON report, whose first key is `version`. A damaged file counts as an input, so that reading it
 * reports the damage.
 */
async function isNonInputJson(file: string): Promise<boolean> {
  const checkFirstMember = async (json: JsonReader): Promise<boolean> => {
    const key: unknown = (await json.keys().next()).value;
    if (key !== 'result' && key !== 'version') return false;
    // An object here would be the coverage of a source file that happens to have this name.
    return !(await json.nextIs('object'));
  };
  return readJsonFile(file, checkFirstMember, {startOnly: true}).catch(() => false);
}

async function selectJsonInputs(files: string[], acceptSummary = false): Promise<string[]> {
  const inputs = [];
  for (const file of files) {
    // A coverage-summary.json says nothing that the coverage-final.json beside it does not.
    const isUnwantedSummary =
      path.basename(file) === 'coverage-summary.json' &&
      (!acceptSummary || files.includes(path.join(file, '../coverage-final.json')));
    if (isUnwantedSummary || (await isNonInputJson(file))) continue;
    inputs.push(file);
  }
  return inputs;
}

/** Returns files of one kind only: the folder's shard files if it has any, otherwise its JSON or last-run files. */
async function inputsInFolder(
  folder: string,
  {terminal, preferLastRun, acceptSummary}: SearchOptions,
): Promise<string[]> {
  const {glob} = await import('tinyglobby');
  const ignore = [...IGNORED_GLOBS, ...WORKING_FOLDERS.map(name => `**/${name}/**`)];
  const matches = await glob([`**/*${SHARD_EXTENSION}`, '**/*.json'], {cwd: folder, dot: true, ignore});
  const files = matches.map(match => path.join(folder, match));
  const lastRuns = files.filter(file => path.basename(file) === LAST_RUN_FILE);
  const shards = files.filter(file => file.endsWith(SHARD_EXTENSION) && !lastRuns.includes(file));
  const otherFiles = files.filter(file => !file.endsWith(SHARD_EXTENSION));
  const jsonFiles = await selectJsonInputs(otherFiles, acceptSummary);
  if (lastRuns.length + shards.length + jsonFiles.length === 0) {
    throw new Error(
      `The folder ${folder} has no shard file (*${SHARD_EXTENSION}) and no JSON file of coverage or results.`,
    );
  }
  if (shards.length === 0) {
    return lastRuns.length > 0 && (preferLastRun || jsonFiles.length === 0) ? lastRuns : jsonFiles;
  }
  if (jsonFiles.length > 0) {
    terminal.warn(
      `Of ${folder}, only the shard files are read. To merge its ${plural(jsonFiles.length, 'JSON file')} too, name them.`,
    );
  }
  return shards;
}

/**
 * The reporter writes its shard files below Jest's `rootDir`, which may be a subfolder such as `src`. This finds a folder
 * of shard files there, when the working directory has none by that name.
 */
async function findShardFolderBelow(input: string, terminal: Terminal): Promise<string | undefined> {
  if (path.isAbsolute(input) || input.startsWith('..')) return undefined;
  const {glob, convertPathToPattern} = await import('tinyglobby');
  const name = convertPathToPattern(path.join(input, '.'));
  const files = await glob(
    ['*', '*/*'].map(parents => `${parents}/${name}/*${SHARD_EXTENSION}`),
    {ignore: IGNORED_GLOBS},
  );
  const folders = unique(files.map(file => path.dirname(file))).sort();
  if (folders.length > 1) {
    throw new Error(
      `There is no ${input} here, but there are shard files in ${folders.join(' and ')}. Name the folders to merge.`,
    );
  }
  if (folders[0]) terminal.warn(`There is no ${input} here, so ${folders[0]} is read.`);
  return folders[0];
}

/** A glob passes over the same side files as a folder does. If it matches nothing else, reading them says what they are. */
async function withoutSideFiles(matches: string[], {acceptSummary}: SearchOptions): Promise<string[]> {
  const isWorkingFile = (match: string): boolean =>
    [match, path.dirname(match)].some(part => WORKING_FOLDERS.includes(path.basename(part)));
  const candidates = matches.filter(match => !isWorkingFile(match)).map(match => path.normalize(match));
  const jsonFiles = candidates.filter(match => match.endsWith('.json'));
  const others = candidates.filter(match => !match.endsWith('.json'));
  const inputs = [...others, ...(await selectJsonInputs(jsonFiles, acceptSummary))];
  return inputs.length > 0 ? inputs : matches;
}

/** Turns an argument, which is a file, a folder or a glob, into files. */
async function expandArgument(input: string, options: SearchOptions): Promise<string[]> {
  const stats = statSync(input, {throwIfNoEntry: false});
  if (stats) return stats.isDirectory() ? inputsInFolder(input, options) : [input];
  const {glob, isDynamicPattern} = await import('tinyglobby');
  const pattern = input.replaceAll(path.sep, '/');
  if (!isDynamicPattern(pattern)) {
    const folder = await findShardFolderBelow(input, options.terminal);
    // A missing file is returned too. It fails when it is read, where --skip-invalid can skip it.
    return folder ? inputsInFolder(folder, options) : [input];
  }
  const matches = await glob(pattern, {
    onlyFiles: false,
    expandDirectories: false,
    ignore: IGNORED_GLOBS,
    absolute: path.isAbsolute(input),
  });
  if (matches.length === 0) throw new Error(`No file matches ${input}.`);
  const inputs = await withoutSideFiles(matches, options);
  const filesByMatch = await Promise.all(inputs.map(match => expandArgument(match, options)));
  return filesByMatch.flat();
}

/**
 * Expands the command's arguments into a sorted list of files. A file that is named twice, even through a link, is
 * listed once.
 */
export async function findInputs(inputs: readonly string[], options: SearchOptions): Promise<string[]> {
  const filesByRealPath = new Map<string, string>();
  for (const input of inputs) {
    for (const file of await expandArgument(input, options)) {
      const isRegularFile = statSync(file, {throwIfNoEntry: false})?.isFile();
      filesByRealPath.set(isRegularFile ? realpathSync(file) : file, file);
    }
  }
  return [...filesByRealPath.values()].sort();
}

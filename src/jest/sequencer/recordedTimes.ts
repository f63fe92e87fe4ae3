import {existsSync} from 'node:fs';
import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import {median} from '../../base/numbers';
import {errorMessage} from '../../base/text';
import {findRecorded, readHistory, type History} from '../../history/historyFile';
import {fileKey} from '../../history/identity';
import {optionsFromEnvironment} from '../../options/environment';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import {validateOptions} from '../../options/validateOptions';
import {folderInRepository} from '../../project/findRepository';
import {isThisReporter} from '../../project/isThisReporter';
import {identifyTestFile} from '../identifyTestFile';

interface TimedTestFile {
  test: Test;
  /** The key is the same on every machine, so all shards sort files that have equal times in the same way. */
  key: string;
  ms: number;
}

export interface RecordedTimes {
  files: TimedTestFile[];
  /** Present if no file has a recorded time. All files then have the same `ms`. */
  whyNoTimes?: string;
}

/** The `historyFile` option, from the environment or else from this reporter's entry in Jest's configuration. */
function historyFileOption(config?: Config.GlobalConfig): string | false | undefined {
  const reporterOptions = config?.reporters?.find(([name]) => isThisReporter(name, config.rootDir))?.[1];
  return (
    optionsFromEnvironment(process.env).options.historyFile ??
    validateOptions({historyFile: reporterOptions?.historyFile}).options.historyFile
  );
}

/**
 * Before Jest 30 a sequencer is not given the global `rootDir`, only that of each project. With several projects, the
 * working directory stands in for it. With one, the project's root does, unless only the working directory has the
 * history file.
 */
function guessRootDir(tests: readonly Test[], historyFile?: string | false): string {
  const cwd = process.cwd();
  const [projectRoot, ...otherRoots] = new Set(tests.map(test => test.context.config.rootDir));
  if (!projectRoot || otherRoots.length > 0) return cwd;
  if (!historyFile) return projectRoot;
  const hasHistoryFile = (folder: string): boolean => existsSync(resolveOptionPath(folder, historyFile));
  return hasHistoryFile(projectRoot) || !hasHistoryFile(cwd) ? projectRoot : cwd;
}

/** `whyNoTimes` is the reason to give if it turns out that no test file has a time. */
async function tryReadHistory(
  rootDir: string,
  historyFile?: string | false,
): Promise<{history?: History; whyNoTimes: string}> {
  if (!historyFile) return {whyNoTimes: 'no historyFile is set, nor JEST_DEBRIEF_HISTORY_FILE'};
  const path = resolveOptionPath(rootDir, historyFile);
  try {
    return {history: await readHistory(path), whyNoTimes: `${historyFile} has no times for these tests yet`};
  } catch (error) {
    return {whyNoTimes: errorMessage(error)};
  }
}

/** The time that each test file is expected to take. A file that is not in the history gets the median of the rest. */
export async function recordedTimes(
  tests: readonly Test[],
  config?: Config.GlobalConfig,
): Promise<RecordedTimes> {
  const historyFile = historyFileOption(config);
  const rootDir = config?.rootDir ?? guessRootDir(tests, historyFile);
  const packageFolder = folderInRepository(rootDir);
  const {history, whyNoTimes} = await tryReadHistory(rootDir, historyFile);

  const files = tests.map(test => {
    const file = identifyTestFile(test, rootDir);
    return {test, key: fileKey(file), ms: history && findRecorded(history, file, packageFolder)?.ms};
  });
  const medianMs = median(files.flatMap(({ms}) => ms ?? []));
  return {
    files: files.map(({test, key, ms}) => ({test, key, ms: Math.max(1, ms ?? medianMs ?? 1)})),
    whyNoTimes: medianMs === undefined ? whyNoTimes : undefined,
  };
}

// The test environment, the transformers and the resolver run outside the sandbox, and are loaded once for many test files.
import type {Config} from '@jest/types';
import {getOrCreate} from '../../../base/records';
import {readBytes} from '../../../io/realFs';
import {signatureOf, statsOf} from '../../../reuse/fingerprints';
import {inputLine, type Input} from '../../../reuse/Input';
import {isPackageFile, knownContentOf} from '../../../reuse/InputRecorder';
import {withAllLoaded} from '../../protocol/loadedModules';

/** Matches `'fs'`, `'node:fs/promises'`, `'fs-extra'` and the like. */
const IMPORT_OF_FS = /['"][\w:-]*\bfs\b[\w/-]*['"]/;
const PROCESS_START = Date.now() - process.uptime() * 1000;

export interface ToolInputs {
  line: string;
  names: string[];
}

/** What a process knows about one class of test environment. */
interface KnownEnvironment {
  /** What it has read while it was loaded or made. Only the first test file sees it being loaded. */
  lines: Set<string>;
  obstacle?: string;
  inputs?: ToolInputs & {state: string};
}

const environments = new Map<string, KnownEnvironment>();

/** What any environment has read of the project's data while it was loaded. Environments may share the module that did so. */
const sharedLines = new Set<string>();
let loadedUnwatched = new Set<string>();

const knownEnvironment = (file: string): KnownEnvironment =>
  getOrCreate(environments, file, () => ({lines: new Set()}));

/** In band, Jest has loaded its configuration and `globalSetup` by now. */
export function noteModulesLoadedSoFar(): void {
  loadedUnwatched = new Set(Object.keys(require.cache).filter(file => !isPackageFile(file)));
}

export function noteLoadingOfEnvironment(file: string, inputLines: string[], obstacle?: string): void {
  const known = knownEnvironment(file);
  known.obstacle ??= obstacle?.replace(/^it /, 'its test environment ');
  for (const line of inputLines) {
    known.lines.add(line);
    const [, path] = JSON.parse(line) as Input;
    if (!isPackageFile(path) && !(path in require.cache)) sharedLines.add(line);
  }
}

function refuseUnwatchedReads(environmentFile: string): void {
  for (const {filename} of withAllLoaded([environmentFile])) {
    if (loadedUnwatched.has(filename) && IMPORT_OF_FS.test(readBytes(filename).toString())) {
      throw new Error(
        `its test environment uses ${filename}, which may have read files before tracking began`,
      );
    }
  }
}

const filesByClass = new WeakMap<object, string | undefined>();

/** The file that Jest took the class from. A docblock may name another than the configuration. */
export function fileOfEnvironment(environment: object): string | undefined {
  const {constructor} = environment;
  if (!filesByClass.has(constructor)) {
    // A module that passes the class on is loaded before the one that defines it.
    const exporting = Object.values(require.cache).filter(module => {
      const exported = module?.loaded && (module.exports as object | undefined);
      return (
        exported &&
        (exported === constructor ||
          Object.getOwnPropertyDescriptor(exported, 'default')?.value === constructor)
      );
    });
    filesByClass.set(constructor, exporting[0]?.filename);
  }
  return filesByClass.get(constructor);
}

/** Throws if they cannot be told. */
export function toolInputsOf(project: Config.ProjectConfig, environmentFile: string): ToolInputs {
  const known = knownEnvironment(environmentFile);
  if (known.obstacle) throw new Error(known.obstacle);
  const transformers = project.transform.map(([, file]) => file).filter(file => file !== project.runtime);
  const loadedOnDemand = [project.resolver, project.snapshotResolver, project.testEnvironment].filter(
    (file): file is string =>
      file !== undefined &&
      file in require.cache &&
      (file !== project.testEnvironment ||
        require.cache[file]?.exports === require.cache[environmentFile]?.exports),
  );
  const modules = withAllLoaded([environmentFile, project.testRunner, ...transformers, ...loadedOnDemand]);
  const state = [project.id, modules.size, known.lines.size, sharedLines.size].join();
  if (known.inputs?.state === state) return known.inputs;

  refuseUnwatchedReads(environmentFile);
  const lines = new Set([...known.lines, ...sharedLines]);
  const names: string[] = [];
  for (const {filename} of modules) {
    const stats = statsOf(filename);
    // In watch mode, the process would still hold the old code.
    if (!stats || stats.ctimeMs > PROCESS_START) {
      throw new Error(`${filename} changed after Jest had started`);
    }
    const content = knownContentOf(filename, signatureOf(stats), !isPackageFile(filename));
    lines.add(content.line);
    if (!isPackageFile(filename)) names.push(...(content.names ?? []));
  }
  known.inputs = {state, line: inputLine('group', '', JSON.stringify([...lines].sort())), names};
  return known.inputs;
}

import path from 'node:path';
import type {Config} from '@jest/types';
import {errorMessage} from '../../../base/text';
import {existsSync, readBytes} from '../../../io/realFs';
import type {FileKind, Recording} from '../../../reuse/Input';
import {InputRecorder, type Folders} from '../../../reuse/InputRecorder';
import {watchCalls} from '../../../reuse/watch/nodeBindings';
import {pathOf, watchFiles} from '../../../reuse/watch/watchFiles';
import {watchOutside} from '../../../reuse/watch/watchOutside';
import {onAutomaticMock, type RuntimeArguments} from '../../internals/moduleLoading';
import type {Runtime} from '../../internals/runtime';
import {runningFileOf} from '../host';
import {activeHandles} from '../handles/nodeInternals';
import {findRun} from '../../protocol/runFolder';
import type {RunningFile} from '../RunningFile';
import {ModuleTracker, NATIVE_ADD_ON} from './ModuleTracker';
import {
  fileOfEnvironment,
  noteLoadingOfEnvironment,
  noteModulesLoadedSoFar,
  toolInputsOf,
} from './toolInputs';
import {watchClosingOfFiles, watchUnfinishedCalls} from './unfinishedCalls';

const NO_REUSE = /^\s*(\/?\*|\/\/).*@no-reuse\b/m;
const ENVIRONMENT_PRAGMA = /^\s*\/\*(?:(?!\*\/)[^])*?@jest-environment +([^\s*]+)/;
const REPORTER_FOLDER = path.dirname(__dirname) + path.sep;

/** A process runs one test file at a time. */
let current: InputRecorder | undefined;
/** An empty text once Node is watched, or else why it cannot be. */
let watchFault: string | undefined;

const keptReads = new Map<string, [FileKind, string]>();

const listening = (): InputRecorder | undefined => (current?.pauses === 0 ? current : undefined);

const isCalledByReporter = (): boolean =>
  (new Error().stack ?? '')
    .split('\n')
    .some(
      frame => frame.includes(REPORTER_FOLDER) && !frame.includes(__dirname) && !frame.includes('setup.js'),
    );

const hasAcceptedConnection = (): boolean =>
  (activeHandles() as {server?: unknown; destroyed?: boolean}[]).some(
    ({server, destroyed}) => server && !destroyed,
  );

function watchNode(): string {
  try {
    noteModulesLoadedSoFar();
    watchClosingOfFiles();
    watchFiles(listening);
    watchOutside(listening, isCalledByReporter);
    current = new InputRecorder({projects: [], cache: '\0'});
    existsSync(__filename);
    if (current.lines.size === 0) throw new Error('its calls are not seen');
    return '';
  } catch (error) {
    return `this version of Node cannot be tracked: ${errorMessage(error)}`;
  }
}

/** An environment may keep what it has read, and not read it again for later files. */
function shareReadsOf(environment: Record<string, unknown>, recorder: InputRecorder): void {
  for (const [kind, file] of keptReads.values()) recorder.read(kind, file);
  const stop = (): void => (recorder.onRead = undefined);
  for (const method of ['setup', 'handleTestEvent'].filter(name => environment[name])) {
    watchCalls(environment, method, () => {
      recorder.onRead = (kind, file) => keptReads.set(`${kind} ${file}`, [kind, file]);
      return result => void (result instanceof Promise ? result.then(stop, stop) : stop());
    });
  }
}

/** The recording of one test file, from before its environment is loaded until that has been torn down. */
export class FileTracking {
  readonly #folders: Folders;
  #recorder: InputRecorder;

  private constructor(folders: Folders) {
    watchFault ??= watchNode();
    this.#folders = folders;
    this.#recorder = current = new InputRecorder(folders);
  }

  /** Undefined in a run that records nothing. */
  static start(folders: Folders): FileTracking | undefined {
    current = undefined;
    const run = findRun({cacheDirectory: folders.cache});
    return run?.settings.recordsInputs ? new FileTracking(folders) : undefined;
  }

  /** Returns the arguments for Jest's runtime, and a function to call with that runtime. */
  connect(args: RuntimeArguments): [RuntimeArguments, (runtime: Runtime) => void] {
    const [project, environment, resolver, transformer, sources, , testPath] = args;
    const environmentFile = this.#endLoadingOf(environment);
    const recorder = this.#recorder;
    const modules = new ModuleTracker(recorder, resolver, transformer);
    const hasUnfinishedCall = watchUnfinishedCalls();
    const {exitCode} = process;
    // The runtime's constructor empties this map.
    const source = sources.get(testPath) ?? '';
    const finish = ({handles}: RunningFile): Recording => {
      // Only connections to the file's own servers get this far. One whose other end has closed is about to close too.
      const leftOpen = handles
        .leftOpen()
        .find(({kind, isClosing}) => kind !== 'socket' || (!isClosing && hasAcceptedConnection()));
      if (leftOpen) recorder.refuse(`it left ${leftOpen.description} open`);
      if (hasUnfinishedCall()) recorder.refuse('it ended before one of its asynchronous calls did');
      if (process.exitCode !== exitCode) recorder.refuse("it set the process's exit status");
      return this.#leave(project, modules, {
        file: environmentFile,
        name: ENVIRONMENT_PRAGMA.exec(source)?.[1],
      });
    };
    const watchRuntime = (runtime: Runtime): void =>
      recorder.quietly(() => {
        const file = runningFileOf(runtime);
        void file?.handles;
        file?.add({finish: () => ({inputs: finish(file)})});
        if (watchFault) recorder.refuse(watchFault);
        if (NO_REUSE.test(source)) recorder.refuse('it is marked @no-reuse');
        recorder.readCode(testPath);
        if (readBytes(testPath).toString() !== source) recorder.refuse(`${testPath} changed while it ran`);
        shareReadsOf(environment, recorder);
        const sandboxProcess = environment.global.process as Record<string, unknown>;
        if (sandboxProcess.loadEnvFile) {
          watchCalls(sandboxProcess, 'loadEnvFile', ([file]) =>
            recorder.read('content', pathOf(file) ?? '.env'),
          );
        }
        onAutomaticMock(runtime, (from, specifier) => modules.noteAutomaticMock(from, specifier));
        watchCalls(sandboxProcess, 'dlopen', () => recorder.refuse(NATIVE_ADD_ON));
      });
    return [args.with(2, modules.resolver) as RuntimeArguments, watchRuntime];
  }

  /** What has been recorded up to now is the environment's doing, and counts for every later file that uses it. */
  #endLoadingOf(environment: object): string | undefined {
    const {inputLines, obstacle} = this.#recorder.finish();
    this.#recorder = current = new InputRecorder(this.#folders);
    const file = fileOfEnvironment(environment);
    if (!file) return undefined;
    noteLoadingOfEnvironment(file, inputLines, obstacle);
    return file;
  }

  #leave(
    project: Config.ProjectConfig,
    modules: ModuleTracker,
    {file: environmentFile, name: environmentName}: {file?: string; name?: string},
  ): Recording {
    const recorder = this.#recorder;
    current = undefined;
    let checksTypes = false;
    let toolNames: string[] = [];
    recorder.quietly(() => {
      if (!environmentFile) {
        throw new Error('its test environment is an ES module, whose imports cannot be tracked');
      }
      checksTypes = modules.noteTransforms();
      const {line, names} = toolInputsOf(project, environmentFile);
      recorder.lines.add(line);
      toolNames = names;
    });
    const recording = recorder.finish();
    return {...recording, names: [...recording.names, ...toolNames], environmentName, checksTypes};
  }
}

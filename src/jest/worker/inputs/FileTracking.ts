import type {Config} from '@jest/types';
import {InputRecorder} from '../../../reuse/InputRecorder';
import type {Input, Observed} from '../../../reuse/Input';
import {OwnFiles} from '../../../reuse/OwnFiles';
import {duringOwnModules, type RuntimeArguments} from '../../internals/moduleLoading';
import {isJestWorker} from '../../internals/processRole';
import type {Runtime} from '../../internals/runtime';
import {hasPragma} from '../../protocol/hasPragma';
import {JSDOM_ENVIRONMENT, NODE_ENVIRONMENT} from '../../protocol/knownPackages';
import type {RecordedPart} from '../../protocol/FileReport';
import {SETTINGS_THAT_COUNT_IF_READ} from '../../protocol/TrackingSettings';
import {copyCoverageFaster} from '../coverage/CoverageCopier';
import type {RunningFile} from '../RunningFile';
import {countImmediates, outlastLateCallbacks} from './lateCallbacks';
import {watchLeftovers} from './leftByEnvironment';
import type {ModuleOutlines} from './ModuleOutlines';
import {ModuleTracker} from './ModuleTracker';
import {observeCopiesOfProcess, observeProcess} from './observeProcess';
import {observeStreams, observeVerboseLogs} from './observeTerminal';
import type {ObservedFile, Observer} from './Observer';
import {watchUnfinishedCalls} from './unfinishedCalls';
import {WholeModules} from './WholeModules';

const ENVIRONMENT_METHODS = ['setup', 'handleTestEvent', 'teardown'];

type EnvironmentArguments = [
  config: {globalConfig: Config.GlobalConfig; projectConfig: {verbose?: boolean}},
  context?: {docblockPragmas?: Record<string, unknown>},
];

export const isCustomEnvironment = (file: string): boolean =>
  !NODE_ENVIRONMENT.test(file) && !JSDOM_ENVIRONMENT.test(file);

/** What the tracking of a file needs from that of its process. */
export interface ProcessInputs {
  observer: Observer;
  inputsOfTransform(project: Config.ProjectConfig, file: string): Input[];
  modulesOf(project: Config.ProjectConfig): ModuleOutlines;
  /** Adds the inputs of the code outside the sandbox. */
  complete(own: Observed, file: ObservedFile): RecordedPart;
}

/** The recording of one test file, from before its environment is loaded until that has been torn down. */
export class FileTracking {
  readonly #process: ProcessInputs;
  readonly #observer: Observer;
  readonly #file: ObservedFile;

  constructor(processInputs: ProcessInputs, environmentFile: string) {
    const {observer} = processInputs;
    const recorder = new InputRecorder();
    const usesEnvironments = !NODE_ENVIRONMENT.test(environmentFile);
    this.#process = processInputs;
    this.#observer = observer;
    observer.endFile();
    this.#file = observer.file = {
      recorder,
      own: new OwnFiles(recorder, observer.settings?.projectFolders ?? []),
      usesEnvironments,
      hasCustomEnvironment: isCustomEnvironment(environmentFile),
    };
    if (!this.#file.hasCustomEnvironment) return;
    const endWatch = observer.during('jest', watchLeftovers);
    this.#file.onEnd = () => {
      const leftOpen = endWatch();
      if (leftOpen) recorder.refuse(`left ${leftOpen} open`);
    };
  }

  /** Returns the class of the test environment, for Jest to use. */
  async loadEnvironment(load: () => Promise<unknown>): Promise<unknown> {
    const Environment = await this.#asWorkOfEnvironment(load);
    if (typeof Environment !== 'function') return Environment;
    return new Proxy(Environment, {
      construct: (target, args) => this.#makeEnvironment(target, args as EnvironmentArguments),
    });
  }

  /** Returns the arguments for Jest's runtime, and a function to call with that runtime. */
  connect(args: RuntimeArguments): [RuntimeArguments, (runtime: Runtime, running?: RunningFile) => void] {
    const [project, environment, resolver, transformer, sources, coverageOptions, testPath, globalConfig] =
      args;
    const modules = new ModuleTracker(this.#observer, this.#file, resolver);
    // The runtime's constructor empties this map.
    const source = sources.get(testPath);
    if (hasPragma(source ?? '', 'no-reuse')) this.#file.recorder.refuse('is marked @no-reuse');
    modules.noteModule(testPath, source);
    const settings = globalConfig && this.#observedSettings(globalConfig);
    return [
      [project, environment, modules.resolver, transformer, sources, coverageOptions, testPath, settings],
      (runtime, running) => this.#watchRuntime(args, modules, runtime, running),
    ];
  }

  #asWorkOfEnvironment<Result>(call: () => Result): Result {
    return this.#observer.awaiting(this.#file.usesEnvironments ? 'environment' : 'loader', call);
  }

  #makeEnvironment(
    Environment: object,
    [config, context, ...rest]: EnvironmentArguments & unknown[],
  ): object {
    const name = context?.docblockPragmas?.['jest-environment'];
    if (typeof name === 'string') this.#file.recorder.add({kind: 'environment', name, fingerprint: ''});
    if (config.projectConfig.verbose ?? config.globalConfig.verbose) {
      this.#file.recorder.attempt(() => observeVerboseLogs(this.#observer));
    }
    const args = [{...config, globalConfig: this.#observedSettings(config.globalConfig)}, context, ...rest];
    return this.#asWorkOfEnvironment(() => {
      const make = (): object => Reflect.construct(Environment as new () => object, args) as object;
      const environment = observeCopiesOfProcess(this.#observer, make);
      if (this.#file.hasCustomEnvironment) this.#watchMethodsOf(environment);
      return environment;
    });
  }

  #watchMethodsOf(environment: object): void {
    for (const method of ENVIRONMENT_METHODS.filter(
      name => typeof Reflect.get(environment, name) === 'function',
    )) {
      const original = Reflect.get(environment, method) as (...args: unknown[]) => unknown;
      const apply = (target: typeof original, receiver: unknown, args: unknown[]): unknown =>
        this.#asWorkOfEnvironment(() => Reflect.apply(target, receiver, args));
      Object.defineProperty(environment, method, {
        value: new Proxy(original, {apply}),
        configurable: true,
        writable: true,
      });
    }
  }

  /** A copy in which a setting such as the seed becomes an input when it is read. */
  #observedSettings(config: Config.GlobalConfig): Config.GlobalConfig {
    const copy = {...config};
    for (const name of Object.keys(config).filter(each => SETTINGS_THAT_COUNT_IF_READ.has(each))) {
      let value: unknown = Reflect.get(config, name);
      const get = (): unknown => {
        if (this.#observer.isListening) this.#observer.readNamed({kind: 'setting', name});
        return value;
      };
      Object.defineProperty(copy, name, {get, set: (given: unknown) => (value = given)});
    }
    return copy;
  }

  #watchRuntime(
    args: RuntimeArguments,
    modules: ModuleTracker,
    runtime: Runtime,
    running?: RunningFile,
  ): void {
    const observer = this.#observer;
    const {recorder, own} = this.#file;
    if (!running?.settings.recordsInputs) return observer.endFile();
    const {handles} = running;
    const hasUnfinishedCall = watchUnfinishedCalls();
    const earlierImmediates = countImmediates();
    // A late log sets the status, which must show again after an earlier file's. Jest ignores that of a worker.
    if (isJestWorker()) process.exitCode = undefined;
    const {exitCode} = process;
    const loaded = new Set<string>();
    const sandboxProcess = args[1].global.process as NodeJS.Process | undefined;
    let whole: WholeModules | undefined;
    recorder.attempt(() => {
      const {collectCoverage, coverageProvider} = args[5];
      if (collectCoverage && coverageProvider === 'babel') whole = new WholeModules(runtime, this.#file);
      if (running.settings.sharesCoverageMaps) copyCoverageFaster(running);
      if (sandboxProcess) {
        observeProcess(sandboxProcess, observer);
        observeStreams(sandboxProcess, observer);
      }
      // Jest's own modules read CI's variables as they load in each sandbox.
      duringOwnModules(runtime, load => observer.whileIgnoringVariables(load));
      running.onTransform(({file, source}) => {
        modules.noteModule(file, source);
        loaded.add(file);
        observer.enter('jest');
        return {onEnd: () => observer.leave()};
      });
    });
    const finish = (): RecordedPart => {
      observer.endFile();
      for (const file of loaded) {
        for (const input of this.#process.inputsOfTransform(args[0], file)) {
          if (!own.has(file)) recorder.add(input);
          else if (input.kind === 'types') recorder.refuse('wrote a module whose types were checked');
        }
      }
      const [leftOpen] = handles.leftOpen({withLateTimers: true});
      if (leftOpen) recorder.refuse(`left ${leftOpen.description} open`);
      if (hasUnfinishedCall()) recorder.refuse('ended before one of its asynchronous calls did');
      if (process.exitCode !== exitCode) recorder.refuse("set the process's exit status");
      own.finish();
      const observed = recorder.finish();
      const outlines = this.#process.modulesOf(args[0]);
      const {parsedCount} = outlines;
      const inputs = whole?.finish(observed.inputs, loaded, outlines) ?? observed.inputs;
      const recorded = this.#process.complete({...observed, inputs}, this.#file);
      return {...recorded, hasParsedModules: outlines.parsedCount > parsedCount};
    };
    running.add({
      onTestsEnd: () => whole?.endTests(),
      afterTeardown: async () => {
        if (recorder.hasObstacle) return;
        await outlastLateCallbacks({handles, sandboxProcess, earlierImmediates}, obstacle =>
          recorder.refuse(obstacle),
        );
      },
      finish,
    });
  }
}

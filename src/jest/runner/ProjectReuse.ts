import path from 'node:path';
import type {TestContext, TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {unique} from '../../base/records';
import {plural} from '../../base/text';
import type {ReporterOptions} from '../../options/table';
import {byExplanation, describeChange, isChangeOfFile} from '../../reuse/describeChange';
import {inputLine, kindOfLine, shortHash, tableOf, type InputKind, type Recording} from '../../reuse/Input';
import {InputChecker, type Change, type KindOfOther} from '../../reuse/InputChecker';
import {ResultStore, type Entry} from '../../reuse/ResultStore';
import {ARGUMENTS_NAME, SEED_NAME, variablesTable} from '../../reuse/variables';
import {allProjectFiles} from '../internals/fileMap';
import type {Resolver} from '../internals/moduleLoading';
import {newResolver, newTransformer, resolveEnvironment, type RunnerContext} from '../internals/runner';
import type {ScriptTransformer} from '../internals/runtime';
import type {ReuseNote} from './handover';
import {withAllLoaded} from '../protocol/loadedModules';
import {resolveImport, transformOf, type Import} from '../protocol/moduleFingerprints';
import {isOnlyRun, storeFolderOf} from './storeFolder';
import {settingsTable} from './runSettings';
import {flawOf, packResult, unpackResult, type StoredResult} from './storedResult';

const DEFAULT_MAX_AGE_HOURS = 24;
const HOUR_MS = 60 * 60 * 1000;
const MAX_CHANGED_INPUTS = 50;
/** What decides the types that no import leads to. */
const GLOBAL_TYPES = /\.d\.[cm]?ts$/;
/** These need the transformer, the resolver or thousands of files. */
const SLOW_TO_CHECK: InputKind[] = ['transform', 'import', 'group'];
const KINDS_BY_NAME = new Map<string, KindOfOther>([
  [SEED_NAME, 'seed'],
  [ARGUMENTS_NAME, 'arguments'],
]);
const PACKAGE_FILES = ['package.json', 'package-lock.json', 'yarn.lock', 'pnpm-lock.yaml'];

export interface RunSetup {
  config: Config.GlobalConfig;
  runnerContext: RunnerContext;
  options: ReporterOptions;
  /** The settings of the option `reuse`. */
  reuse: Exclude<ReporterOptions['reuse'], boolean | undefined>;
  /** The files that the option `reuse.inputs` names. */
  inputFiles: string[];
}

/** Decides which of one project's test files are reused, and stores the results of the others. */
export class ProjectReuse {
  readonly #context: TestContext;
  readonly #setup: RunSetup;
  readonly #store: ResultStore;
  readonly #checker = new InputChecker((kind, subject) => this.#fingerprint(kind, subject));
  readonly #changesByPosition: Change[][] = [];
  // A test in this process may change the variables.
  readonly #env = {...process.env};
  /** The inputs of every test file, as they are before the first one runs. */
  readonly #commonLines: string[];
  readonly #typesLine: string;
  #resolver?: Resolver;
  #transformer?: ScriptTransformer;

  /** `context` has the tracked copy of the project's configuration. */
  constructor(context: TestContext, setup: RunSetup) {
    this.#context = context;
    this.#setup = setup;
    this.#store = new ResultStore(storeFolderOf(context.config), {hasCoverage: setup.config.collectCoverage});
    this.#commonLines = (['settings', 'variables', 'listedFiles'] as const).map(kind =>
      this.#lineOf(kind, ''),
    );
    this.#typesLine = this.#lineOf('typeFiles', '');
  }

  /** Call this before the run's folder is made. Our own transformer would otherwise start to record. */
  async loadTransformers(testPaths: string[]): Promise<void> {
    if (testPaths.some(testPath => this.#store.entryOf(testPath))) {
      this.#transformer = await newTransformer(this.#context.config);
    }
  }

  /** The entry that stands in for the test file, or else why that has to run. A quick check finds only the usual changes. */
  check(testPath: string, {isQuick = false} = {}): {entry: Entry} | ReuseNote {
    const {config, reuse} = this.#setup;
    const entry = this.#store.entryOf(testPath);
    if (!entry) {
      const hasOther = this.#store.entryOf(testPath, !config.collectCoverage);
      const kind = config.collectCoverage ? ' with coverage' : ' without coverage';
      return {whyRan: `there was no stored result${hasOther ? kind : ''}`};
    }
    const inputs = isQuick
      ? entry.inputs.filter(position => !SLOW_TO_CHECK.includes(kindOfLine(this.#store.lineAt(position))))
      : entry.inputs;
    const changes = inputs.flatMap(
      position =>
        (this.#changesByPosition[position] ??= this.#checker.changesIn(this.#store.lineAt(position))),
    );
    const showPath = (file: string): string => relativePath(config.rootDir, file);
    const [change] = changes.sort(byExplanation);
    if (change) {
      const changedInputs = unique(changes.filter(isChangeOfFile).map(({subject}) => showPath(subject)));
      return {
        whyRan: describeChange(change, showPath),
        changedInputs: changedInputs.slice(0, MAX_CHANGED_INPUTS),
      };
    }
    const maxAgeHours = reuse.maxAgeHours ?? DEFAULT_MAX_AGE_HOURS;
    const ageMs = Date.now() - entry.ranAt;
    if (ageMs < 0 || ageMs >= maxAgeHours * HOUR_MS) {
      return {whyRan: `its stored result was older than ${plural(maxAgeHours, 'hour')}`};
    }
    return {entry};
  }

  /** Undefined if the stored result is gone or damaged. */
  restore(entry: Entry): (StoredResult & {result: TestResult}) | undefined {
    const stored = this.#store.resultOf(entry) as StoredResult | undefined;
    if (!stored || !this.#store.hasSharedOf(entry)) return undefined;
    return {...stored, result: unpackResult(stored, name => this.#store.shared(name))};
  }

  /** Call this before Jest sees the result, because Istanbul changes what it is given. Returns why it cannot be reused. It may throw. */
  keep(
    testPath: string,
    result: TestResult,
    recording: Recording | undefined,
    extras: Pick<StoredResult, 'ms' | 'capture'>,
  ): string | undefined {
    const obstacle = flawOf(result) ?? (recording ? recording.obstacle : 'its inputs could not be recorded');
    if (obstacle ?? !recording) return obstacle?.replaceAll(this.#setup.config.rootDir + path.sep, '');
    const named = unique(recording.names).map(name =>
      this.#lineOf(KINDS_BY_NAME.get(name) ?? 'namedVariables', name),
    );
    const lines = [...this.#commonLines, ...named, ...recording.inputLines];
    if (recording.environmentName) lines.push(this.#lineOf('environment', recording.environmentName));
    if (recording.checksTypes) lines.push(this.#typesLine);
    const [packed, maps] = packResult(result);
    this.#store.add(testPath, lines, {...packed, ...extras} satisfies StoredResult, maps);
    return undefined;
  }

  save(): Promise<void> {
    return this.#store.save({isOnlyRun: () => isOnlyRun(this.#context.config)});
  }

  #lineOf(kind: KindOfOther, subject: string): string {
    return inputLine(
      kind,
      subject,
      this.#checker.fingerprint(kind, subject) ?? this.#fingerprint(kind, subject),
    );
  }

  #fingerprint(kind: KindOfOther, subject: string): string {
    const {config, runnerContext, reuse} = this.#setup;
    switch (kind) {
      case 'settings':
        return settingsTable(config, this.#context.config, runnerContext);
      case 'variables':
      case 'namedVariables':
        return variablesTable(this.#env, reuse.ignoreEnv ?? [], subject || undefined);
      case 'listedFiles':
        return this.#tableOfFiles(this.#filesOfEveryTest());
      case 'typeFiles':
        return this.#tableOfFiles(this.#typeFiles());
      case 'import':
        this.#resolver ??= newResolver(this.#context);
        return JSON.stringify(resolveImport(this.#resolver, withoutNull(JSON.parse(subject) as Import)));
      case 'transform':
        if (!this.#transformer) throw new Error('The transformers are not loaded');
        return transformOf(this.#transformer, subject).fingerprint;
      case 'environment':
        return resolveEnvironment(this.#context.config, subject);
      case 'arguments':
        return shortHash(JSON.stringify(process.argv.slice(2)));
      case 'seed':
        return String(config.seed);
    }
  }

  /** A file that cannot be read never counts as unchanged. */
  #tableOfFiles(files: string[]): string {
    return tableOf(
      files.map(file => [file, this.#checker.fingerprint('content', file) ?? String(Math.random())]),
    );
  }

  /** The user's `inputs`, and the code of `globalSetup`. */
  #filesOfEveryTest(): string[] {
    const {config, inputFiles} = this.#setup;
    const setupFiles = [config.globalSetup, this.#context.config.globalSetup].flatMap(file => file ?? []);
    const loaded = withAllLoaded(setupFiles.filter(file => file in require.cache));
    return unique([...inputFiles, ...setupFiles, ...[...loaded].map(module => module.filename)]);
  }

  #typeFiles(): string[] {
    const declarations = allProjectFiles(this.#context).filter(file => GLOBAL_TYPES.test(file));
    return [...declarations, ...PACKAGE_FILES.map(name => path.join(this.#setup.config.rootDir, name))];
  }
}

/** JSON has turned missing options into null. */
const withoutNull = ([folder, specifier, options]: Import): Import => [
  folder,
  specifier,
  options ?? undefined,
];

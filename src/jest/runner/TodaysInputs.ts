import type {TestContext} from '@jest/reporters';
import {readBytes} from '../../io/realFs';
import {AbsentNames, withHiddenName} from '../../reuse/absentNames';
import type {ImportSubject, Input, NamedSubject, Observed} from '../../reuse/Input';
import {InputChecker, listFingerprint, type Change, type Fingerprinter} from '../../reuse/InputChecker';
import {portablePath} from '../../reuse/portable';
import {isIgnoredVariable, READ_BY_NODE, variableFingerprint} from '../../reuse/variables';
import {requireFingerprint, targetFingerprint} from '../../reuse/watch/watchLoader';
import type {Resolver} from '../internals/moduleLoading';
import {newResolver, newTransformer, resolveEnvironment} from '../internals/runner';
import type {ScriptTransformer} from '../internals/runtime';
import {askForKey} from '../internals/transformer';
import {importFingerprint, resolveImport} from '../protocol/imports';
import {typeGraphOf} from '../protocol/TypeGraph';
import {alwaysCounts, settingFingerprint, settingsOf, type RunSetup} from './runSettings';

const LISTED_FILES: NamedSubject = {kind: 'listedFiles', name: 'reuse.inputs'};

/** How the inputs of one project are in this run. */
export class TodaysInputs {
  readonly checker = new InputChecker(subject => this.#fingerprint(subject));
  readonly #context: TestContext;
  readonly #tracked: TestContext;
  readonly #setup: RunSetup;
  // Code in this process may change these later.
  readonly #env = {...process.env};
  readonly #absent = new AbsentNames(Object.keys(this.#env));
  readonly #settings: Map<string, unknown[]>;
  #resolver?: Resolver;
  #transformer?: ScriptTransformer;

  constructor(context: TestContext, tracked: TestContext, setup: RunSetup) {
    this.#context = context;
    this.#tracked = tracked;
    this.#setup = setup;
    this.#settings = settingsOf(setup, context.config);
  }

  /** The settings and variables that count for every test file. */
  common(): Input[] {
    const subjects: NamedSubject[] = [
      ...[...this.#settings.keys()].filter(alwaysCounts).map(name => ({kind: 'setting' as const, name})),
      ...READ_BY_NODE.map(name => ({kind: 'variable' as const, name})),
      LISTED_FILES,
    ];
    return this.completed(subjects.map(subject => ({...subject, fingerprint: ''})));
  }

  /** A worker knows only the names of some inputs. This gives those their fingerprints, and makes all fit for the store. It may throw. */
  completed(inputs: Observed['inputs']): Input[] {
    return inputs.flatMap(input => {
      if ('path' in input) return withHiddenName(input);
      if (input.kind === 'variable' && isIgnoredVariable(input.name, this.#setup.reuse.ignoreEnv)) return [];
      return withHiddenName({
        ...input,
        fingerprint: this.checker.fingerprint(input) ?? this.#fingerprint(input),
      });
    });
  }

  /** The change with the name of what has been added, where the store has only its hash. */
  revealed(change: Change): Change {
    const isHidden = change.kind === 'absentFile' || change.kind === 'absentVariable';
    return isHidden && change.how ? {...(this.#absent.find(change) ?? change), how: change.how} : change;
  }

  /** Call this when a test file may have changed files. */
  forgetFiles(): void {
    this.checker.forgetFiles();
    this.#absent.forgetFiles();
  }

  /** Call this before types are checked. */
  async loadTransformers(): Promise<void> {
    if (this.#transformer) return;
    // ts-jest keeps one compiler for each configuration, which reads each file once. Tests in band can share a new one.
    const isShared = this.#setup.isInBand && this.#setup.isFirstRun;
    const {config} = this.#context;
    this.#transformer = await newTransformer(
      isShared ? this.#tracked.config : {...config, id: `${config.id}-${performance.now()}`},
    );
  }

  readonly #fingerprint: Fingerprinter = subject => {
    const {config, reuse, inputFiles} = this.#setup;
    switch (subject.kind) {
      case 'setting':
        return settingFingerprint(this.#settings.get(subject.name));
      case 'variable':
      case 'variableNames':
        return variableFingerprint(subject, this.#env, reuse.ignoreEnv);
      case 'absentFile':
      case 'absentVariable':
        return this.#absent.fingerprintOf(subject);
      case 'listedFiles':
        return listFingerprint(inputFiles.map(file => portablePath(config.rootDir, file)));
      case 'environment':
        return targetFingerprint(config.rootDir, resolveEnvironment(this.#context.config, subject.name));
      case 'import':
        return this.#importFingerprint(subject);
      case 'require':
        return requireFingerprint(subject);
      case 'types':
        return this.#typesFingerprint(subject.path);
    }
  };

  #importFingerprint(subject: ImportSubject): string {
    this.#resolver ??= newResolver(this.#context);
    return importFingerprint(subject, resolveImport(this.#resolver, subject));
  }

  #typesFingerprint(module: string): string {
    if (!this.#transformer) throw new Error('The transformers are not loaded');
    const source = readBytes(module).toString();
    askForKey(this.#transformer, module, source);
    const graph = typeGraphOf(this.#transformer, module);
    graph?.requireSameSource(module, source);
    return graph?.fingerprintOf(module) ?? 'unchecked';
  }
}

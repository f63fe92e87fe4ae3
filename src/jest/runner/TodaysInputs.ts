import type {TestContext} from '@jest/reporters';
import {getOrCreate, mapValues} from '../../base/records';
import {isPackageFile} from '../../io/realFs';
import {AbsentNames, withHiddenName} from '../../reuse/absentNames';
import {
  ABSENT,
  FOLDER,
  listFingerprint,
  shortHash,
  THIS_CHECKOUT,
  type ImportSubject,
  type Input,
  type NamedSubject,
  type Observed,
} from '../../reuse/Input';
import {InputChecker, type Change, type Fingerprinter} from '../../reuse/InputChecker';
import {isIgnoredVariable, READ_BY_NODE, variableFingerprint} from '../../reuse/variables';
import {requireFingerprint} from '../../reuse/watch/watchLoader';
import type {Resolver} from '../internals/moduleLoading';
import {newResolver, resolveEnvironment} from '../internals/runner';
import {importFingerprint, resolveImport} from '../protocol/imports';
import type {ProjectStore} from './ProjectStore';
import {alwaysCounts, settingFingerprint, settingsOf, variablesOfTests} from './runSettings';
import type {RunSetup} from './RunSetup';
import {TodaysTypes} from './TodaysTypes';

const LISTED_FILES: NamedSubject = {kind: 'listedFiles', name: 'reuse.inputs'};

/** How the inputs of one project are in this run. */
export class TodaysInputs {
  readonly checker = new InputChecker(subject => this.#fingerprint(subject));
  readonly types: TodaysTypes;
  readonly #context: TestContext;
  readonly #setup: RunSetup;
  /** Code in this process may change the variables later. */
  readonly #env: NodeJS.ProcessEnv;
  readonly #absent: AbsentNames;
  readonly #namesCheckoutByPath = new Map<string, boolean>();
  readonly #settings: Map<string, unknown[]>;
  #resolver?: Resolver;

  constructor(context: TestContext, store: ProjectStore, setup: RunSetup) {
    this.types = new TodaysTypes(context.config, store);
    this.#context = context;
    this.#setup = setup;
    this.#env = mapValues(variablesOfTests(setup), value => setup.checkout.portable(value));
    this.#absent = new AbsentNames(Object.keys(this.#env));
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
    const tie = inputs.some(input => this.#namesCheckout(input)) ? [THIS_CHECKOUT] : [];
    return [...inputs, ...tie].flatMap(input => {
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

  readonly #fingerprint: Fingerprinter = subject => {
    const {checkout, reuse, inputFiles} = this.#setup;
    switch (subject.kind) {
      case 'setting':
        return subject.name === THIS_CHECKOUT.name
          ? shortHash(checkout.root)
          : settingFingerprint(checkout, this.#settings.get(subject.name));
      case 'variable':
      case 'variableNames':
        return variableFingerprint(subject, this.#env, reuse.ignoreEnv);
      case 'absentFile':
      case 'absentVariable':
        return this.#absent.fingerprintOf(subject);
      case 'listedFiles':
        return listFingerprint(inputFiles);
      case 'environment':
        return resolveEnvironment(this.#context.config, subject.name);
      case 'import':
        return this.#importFingerprint(subject);
      case 'require':
        return requireFingerprint(subject);
      case 'types':
        return this.types.fingerprintOf(subject.path);
    }
  };

  #namesCheckout(input: Input): boolean {
    if (input.kind !== 'content' || input.fingerprint === ABSENT || input.fingerprint === FOLDER) {
      return false;
    }
    const {path} = input;
    return (
      !isPackageFile(path) &&
      getOrCreate(this.#namesCheckoutByPath, path + input.fingerprint, () =>
        this.#setup.checkout.isNamedIn(path),
      )
    );
  }

  #importFingerprint(subject: ImportSubject): string {
    this.#resolver ??= newResolver(this.#context);
    return importFingerprint(resolveImport(this.#resolver, subject));
  }
}

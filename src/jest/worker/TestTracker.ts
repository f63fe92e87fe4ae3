import type {Circus} from '@jest/types';
import {errorMessage} from '../../base/text';
import {addCircusHandler, circusStateOf, isConcurrent, testsUnder, usesCircus} from '../internals/circus';
import {MissingInternalError, required} from '../internals/MissingInternalError';
import {expectStateOf, type ExpectState, type Runtime} from '../internals/runtime';
import {testKeys, type ErrorSource, type FileReport} from '../protocol/FileReport';
import type {Probe, RunningFile} from './RunningFile';
import {ThrownErrors} from './ThrownErrors';

type Test = Circus.TestEntry;

const KEPT_BY_FILE = 'Logs and attachments are kept by file, and not by test';

const hasEnded = (test: Test): boolean => Boolean(test.status);
const ENDING_EVENTS = new Set(['test_done', 'test_skip', 'test_todo']);

/**
 * Knows which test is running, from jest-circus's events and from what Jest itself knows about concurrent tests. It
 * has no `AsyncLocalStorage` of its own: on Node 20 and 22 that marks every promise, and tests compare promises.
 */
export class TestTracker implements Probe {
  readonly #file: RunningFile;
  readonly #runtime: Runtime;
  readonly #running = new Set<Test>();
  readonly #thrownErrors = new ThrownErrors();
  readonly #listeners: ((event: Circus.Event) => void)[] = [];
  #mayConnect: boolean;
  #circusState?: Circus.State;
  #expectState?: ExpectState;
  #concurrentTests?: Map<Test, string>;
  #testsHaveEnded = false;
  #errorSources?: Map<string, ErrorSource[]>;

  constructor(file: RunningFile) {
    this.#file = file;
    this.#runtime = file.runtime;
    this.#mayConnect = usesCircus(file.runtime);
    file.attempt(KEPT_BY_FILE, () => this.#connect());
  }

  /** Does nothing until jest-circus has started: a file in `setupFiles` may import the setup file before that. */
  #connect(): void {
    const state = this.#mayConnect ? circusStateOf(this.#runtime) : undefined;
    if (!state) return;
    this.#mayConnect = false;
    addCircusHandler(this.#runtime, event => this.#handle(event));
    this.#circusState = state;
    this.#expectState = expectStateOf(this.#runtime);
  }

  /**
   * Throws if only one of jest-circus and `expect` can be found. Both start after `setupFiles`, so a file that fails there
   * has neither.
   */
  requireTestFramework(): void {
    this.#connect();
    if (this.#mayConnect && expectStateOf(this.#runtime)) {
      throw new MissingInternalError('state of jest-circus');
    }
    if (this.#circusState) required(expectStateOf(this.#runtime), 'state of expect');
  }

  /** False under Jasmine, and if jest-circus cannot be reached. */
  get hearsEvents(): boolean {
    return this.#circusState !== undefined;
  }

  onEvent(listener: (event: Circus.Event) => void): void {
    this.#listeners.push(listener);
  }

  /** True from Jest 30.5, once the tests have started. */
  get tracesCallbacks(): boolean {
    return typeof this.#expectState?.currentTestIdentity === 'function';
  }

  /** The test in whose asynchronous context the caller runs. */
  get originator(): Test | undefined {
    return this.tracesCallbacks
      ? (this.#expectState?.currentTestIdentity as () => Test | undefined)()
      : undefined;
  }

  /** Undefined outside the tests, and where the caller could be any of several concurrent tests. */
  get current(): Test | undefined {
    try {
      return this.#testsHaveEnded ? undefined : this.#findCurrent();
    } catch (error) {
      this.#file.noteProblem(`${KEPT_BY_FILE}: ${errorMessage(error)}`);
      return undefined;
    }
  }

  beforeTeardown(): void {
    this.#testsHaveEnded = true;
    this.#file.attempt('The quarantine knows errors only by their stacks', () => {
      this.#errorSources = this.#findErrorSources();
    });
  }

  finish(): Partial<FileReport> {
    return {errorSources: this.#errorSources};
  }

  #findCurrent(): Test | undefined {
    if (this.#mayConnect) this.#connect();
    const {originator} = this;
    if (originator) return originator;

    const {currentConcurrentTestName} = this.#expectState ?? {};
    const canNameConcurrentTests = typeof currentConcurrentTestName === 'function';
    const name = canNameConcurrentTests && (currentConcurrentTestName as () => string | undefined)();
    if (name) return this.#concurrentTestNamed(name);

    const test = this.#runningInSequence();
    const mayBeConcurrentTest = test && !canNameConcurrentTests && this.#hasConcurrentTestsLeft();
    return mayBeConcurrentTest ? undefined : test;
  }

  /** A callback counts for the test in which it began. If that test has ended, this is the one that is running now. */
  runningAfter(test: Test | undefined): Test | undefined {
    if (!test || !hasEnded(test) || this.#running.size !== 1) return undefined;
    const [running] = this.#running;
    return running === test ? undefined : running;
  }

  /** The key of each test. Under --randomize, their order is known only when all have run. */
  keys(): Map<Test | undefined, string> {
    const keyOf = testKeys();
    return new Map(this.#allTests().map(([test, ancestors]) => [test, keyOf(ancestors, test.name)]));
  }

  #findErrorSources(): Map<string, ErrorSource[]> | undefined {
    if (this.#thrownErrors.isEmpty) return undefined;
    const sources = new Map<string, ErrorSource[]>();
    for (const [test, key] of this.keys()) {
      if (test?.errors.length) sources.set(key, this.#thrownErrors.sourcesFor(test));
    }
    return sources;
  }

  /** Each test with the titles of its describe blocks. */
  #allTests(): [Test, string[]][] {
    return this.#circusState ? [...testsUnder(this.#circusState.rootDescribeBlock)] : [];
  }

  #handle(event: Circus.Event): void {
    for (const listener of this.#listeners) listener(event);
    this.#thrownErrors.note(event);
    if (!('test' in event) || !event.test) return;
    if (ENDING_EVENTS.has(event.name)) this.#running.delete(event.test);
    // The `test_fn_` events cover a test that had already started when we connected.
    else if (event.name === 'test_start' || event.name.startsWith('test_fn_')) this.#running.add(event.test);
  }

  #runningInSequence(): Test | undefined {
    // The test environment hears of a test's start before we do, so jest-circus's own state is asked first.
    const latest = this.#circusState?.currentlyRunningTest;
    const isPassedOver = latest?.status === 'skip' || latest?.status === 'todo';
    if (latest && !isPassedOver && (this.#running.size === 0 || !isConcurrent(latest))) return latest;
    for (const test of this.#running) if (this.#running.size === 1 || !isConcurrent(test)) return test;
    return undefined;
  }

  /**
   * The concurrent tests with their full names. This is called only after a test has started, when all are declared.
   */
  #allConcurrentTests(): Map<Test, string> {
    if (this.#concurrentTests) return this.#concurrentTests;
    const concurrent = this.#allTests().filter(([test]) => isConcurrent(test));
    this.#concurrentTests = new Map(
      concurrent.map(([test, ancestors]) => [test, [...ancestors, test.name].join(' ')]),
    );
    return this.#concurrentTests;
  }

  #concurrentTestNamed(name: string): Test | undefined {
    const namesakes = [...this.#allConcurrentTests()].filter(([, fullName]) => fullName === name);
    return namesakes.length === 1 ? namesakes[0]?.[0] : undefined;
  }

  #hasConcurrentTestsLeft(): boolean {
    for (const test of this.#allConcurrentTests().keys()) if (!hasEnded(test)) return true;
    return false;
  }
}

import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import {terminalOf} from '../invocation/mode';
import {
  newJestRunner,
  type JestRunner,
  type RunnerClass,
  type RunnerContext,
  type RunnerListener,
  type Watcher,
} from '../internals/runner';
import {runningJest} from '../internals/runningJest';
import {handoverOf, type Handover} from './handover';
import {keepSerialFilesApart} from './serialFiles';

const OLDEST_JEST = 29;

/** Wraps Jest's own runner, and gives it only the test files whose stored results cannot stand in. */
class ReusingRunner implements JestRunner {
  readonly supportsEventEmitters = true;
  readonly #config: Config.GlobalConfig;
  readonly #context: RunnerContext;
  readonly #handover: Handover;
  readonly #jestsRunner: JestRunner;
  readonly #listeners = new Map<string, RunnerListener>();

  constructor(jestsOwn: JestRunner, config: Config.GlobalConfig, context: RunnerContext, handover: Handover) {
    this.#handover = handover;
    this.#jestsRunner = jestsOwn;
    this.#config = config;
    this.#context = context;
  }

  on(event: string, listener: RunnerListener): () => void {
    this.#listeners.set(event, listener);
    return () => this.#listeners.delete(event);
  }

  async runTests(tests: Test[], watcher: Watcher, options: {serial: boolean}): Promise<void> {
    // Jest passes the runner's own file through the project's transformer, so all else is loaded later.
    const {runTests} = await import('./ReusingRun');
    const emit = async (event: string, payload: unknown[]): Promise<unknown> =>
      await this.#listeners.get(event)?.(payload);
    const jests = {config: this.#config, context: this.#context, runner: this.#jestsRunner, watcher, emit};
    await runTests(tests, options.serial, this.#handover, jests);
  }
}

/** Jest calls this with `new`. Where nothing can be reused, it gets its own runner. */
export function createRunner(...[config, context, ...rest]: ConstructorParameters<RunnerClass>): JestRunner {
  const jestsOwn = newJestRunner(config, context, ...rest);
  const handover = handoverOf(config);
  const isNewEnough = runningJest?.isAtLeast(OLDEST_JEST);
  if (isNewEnough) keepSerialFilesApart(jestsOwn);
  if (handover && isNewEnough) return new ReusingRunner(jestsOwn, config, context, handover);
  const need = isNewEnough ? "'jest-debrief' among the reporters" : `Jest ${OLDEST_JEST} or later`;
  terminalOf(config).warn(`Every test file runs, because jest-debrief/runner needs ${need}.`);
  return jestsOwn;
}

import type {Circus} from '@jest/types';
import {getOrCreate} from '../../base/records';
import type {ErrorSource} from '../protocol/FileReport';

/**
 * Remembers what the functions of tests and hooks have thrown. jest-circus keeps such an error in a pair with a mark,
 * the `asyncError` of the test or hook. Jest 30 gives a mark to an unhandled rejection too, so a mark alone proves nothing.
 */
export class ThrownErrors {
  readonly #byMark = new Map<unknown, {source: ErrorSource; errors: Set<unknown>}>();
  /** One value may be both thrown by one test and left unhandled by another. */
  readonly #uncaught = new Set<unknown>();

  get isEmpty(): boolean {
    return this.#byMark.size === 0;
  }

  note(event: Circus.Event): void {
    if (event.name === 'test_fn_failure') this.#add(event.test.asyncError, 'test', event.error);
    else if (event.name === 'hook_failure') this.#add(event.hook.asyncError, event.hook.type, event.error);
    else if (event.name === 'error') this.#uncaught.add(event.error);
  }

  /** The source of each of the test's errors. */
  sourcesFor(test: Circus.TestEntry): ErrorSource[] {
    // `map` would make an array of the sandbox's, and the report would keep the sandbox in memory.
    return Array.from(test.errors, (entry: unknown) => {
      if (!Array.isArray(entry)) return 'unknown';
      const [error, mark] = entry as unknown[];
      const thrown = this.#byMark.get(mark);
      return thrown?.errors.has(error) && !this.#uncaught.has(error) ? thrown.source : 'unknown';
    });
  }

  #add(mark: unknown, source: ErrorSource, error: unknown): void {
    getOrCreate(this.#byMark, mark, () => ({source, errors: new Set()})).errors.add(error);
  }
}

import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import {muteVerboseConsole} from '../internals/console';
import {runningJest} from '../internals/runningJest';

/** Whether Jest drops a test file's logs, prints each at once, or keeps them for the reporters. */
export type ConsoleMode = 'silent' | 'live' | 'buffered';

/** In later releases of Jest 30, a project can have these settings for itself. */
type ConsoleSettings = Partial<Pick<Config.GlobalConfig, 'silent' | 'verbose'>>;

const settingsOf = (test: Test): ConsoleSettings => test.context?.config ?? {};

/**
 * Knows what Jest does with each test file's logs, in a run without Jest's default reporter. Jest turns `verbose` on by
 * itself when only one file runs. That would print the logs of passing tests, so this mutes it.
 */
export class ConsolePrinting {
  readonly #config: Config.GlobalConfig;
  readonly #mayMute: boolean;
  #unmute?: () => void;

  constructor(config: Config.GlobalConfig, mayMute: boolean) {
    this.#config = config;
    this.#mayMute = mayMute;
  }

  startFile(test: Test): void {
    if (!this.#mayMute || this.#modeOf(test) !== 'live' || !runningJest?.isAtLeast(30, 5)) return;
    // The user's own `verbose` is in the project's settings too.
    if (settingsOf(test).verbose) return;
    try {
      this.#unmute = muteVerboseConsole();
    } catch {
      // Jest then prints the logs, and we do not.
    }
  }

  /** Returns what has happened to the file's logs. */
  endFile(test: Test): ConsoleMode {
    const mode = this.#unmute ? 'buffered' : this.#modeOf(test);
    this.#unmute?.();
    this.#unmute = undefined;
    return mode;
  }

  #modeOf(test: Test): ConsoleMode {
    const {silent = this.#config.silent, verbose = this.#config.verbose} = settingsOf(test);
    if (silent) return 'silent';
    return verbose ? 'live' : 'buffered';
  }
}

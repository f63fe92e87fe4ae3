import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import {copyOfStart} from '../../base/text';
import {withoutQuotedSource} from '../../failures/quotedSource';
import {withoutCiCommands} from '../../io/terminal';
import {writeNow} from '../../io/writeNow';
import type {TestFile} from '../../model/testFile';
import {muteVerboseConsole} from '../internals/console';
import {runningJest} from '../internals/runningJest';

const MAX_MUTED_LOGS = 100;
const MAX_MUTED_CHARS = 10_000;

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
  readonly #includeSource: boolean;
  #unmute?: () => void;
  /** The last logs that were muted. Jest's result has none for a file that fails to load, or ends the process. */
  #mutedLogs: string[] = [];

  constructor(
    config: Config.GlobalConfig,
    {mayMute, includeSource}: {mayMute: boolean; includeSource: boolean},
  ) {
    this.#includeSource = includeSource;
    this.#config = config;
    this.#mayMute = mayMute;
  }

  startFile(test: Test): void {
    if (!this.#mayMute || this.#modeOf(test) !== 'live' || !runningJest?.isAtLeast(30, 5)) return;
    // The user's own `verbose` is in the project's settings too.
    if (settingsOf(test).verbose) return;
    try {
      this.#unmute = muteVerboseConsole(text => {
        this.#mutedLogs.push(`${copyOfStart(text, MAX_MUTED_CHARS)}\n`);
        if (this.#mutedLogs.length > MAX_MUTED_LOGS) this.#mutedLogs.shift();
      });
      // The logs come before the summary, which an earlier listener prints.
      process.prependListener('exit', this.#printMutedLogs);
    } catch {
      // Jest then prints the logs, and we do not.
    }
  }

  /** Returns what has happened to the file's logs. */
  endFile(test: Test, file: TestFile): ConsoleMode {
    if (!this.#unmute) return this.#modeOf(test);
    this.#unmute();
    this.#unmute = undefined;
    process.off('exit', this.#printMutedLogs);
    if (file.error === undefined || file.tests.length > 0) return 'buffered';
    this.#printMutedLogs();
    return 'live';
  }

  readonly #printMutedLogs = (): void => {
    const logs = this.#mutedLogs.splice(0).join('');
    writeNow('stderr', withoutCiCommands(this.#includeSource ? logs : withoutQuotedSource(logs)));
  };

  #modeOf(test: Test): ConsoleMode {
    const {silent = this.#config.silent, verbose = this.#config.verbose} = settingsOf(test);
    if (silent) return 'silent';
    return verbose ? 'live' : 'buffered';
  }
}

import type {AggregatedResult} from '@jest/reporters';
import {removeSourceFromLogs} from '../../failures/quotedSource';
import {ProgressLine} from '../../io/ProgressLine';
import {withoutCiCommands} from '../../io/terminal';
import {hasFailed, type TestFile} from '../../model/testFile';
import {failedFileLines} from '../../output/text/failedFileLines';
import {formatDuration} from '../../wording/format';
import type {ConsoleMode} from './ConsolePrinting';

const TICK_MS = 1000;
const FIRST_PAUSE_MS = 10_000;
const LONGEST_PAUSE_MS = 30_000;

interface Settings {
  /** Turns a root-relative path into one that opens from the working directory. */
  showPath: (path: string) => string;
  /** The option. Whatever it is, a terminal gets its progress line. */
  summary: boolean | 'brief';
  includeSource: boolean;
}

/**
 * What is printed during a run that lacks Jest's default reporter: each failing file, and the progress. A terminal has
 * one progress line, which is redrawn. Other output, such as a CI log, gets a new line now and then.
 */
export class ProgressLog {
  // Taken now, because a test that runs in this process may spy on the stream.
  readonly #write = process.stderr.write.bind(process.stderr);
  readonly #line = new ProgressLine(process.stderr, process.env);
  readonly #settings: Settings;
  readonly #startedAt = process.uptime();
  readonly #uptime = process.uptime.bind(process);
  #results: Partial<AggregatedResult>;
  #timer?: NodeJS.Timeout;
  #nextLineAtMs = FIRST_PAUSE_MS;
  #hasEnded = false;

  constructor(settings: Settings, results: Partial<AggregatedResult> = {}) {
    this.#settings = settings;
    this.#results = results;
    if (settings.summary === true && !this.#line.isVisible) {
      this.#timer = setInterval(() => this.#logProgressIfDue(), TICK_MS).unref();
    }
  }

  startFile(path: string): void {
    this.#showProgress(path);
  }

  endFile(file: TestFile, consoleMode: ConsoleMode, results = this.#results): void {
    this.#results = results;
    if (this.#hasEnded) return;
    const lines = this.#settings.summary && hasFailed(file) ? this.#failureLines(file, consoleMode) : [];
    if (lines.length > 0) {
      this.#line.clear();
      this.#write(`${withoutCiCommands(lines.join('\n'))}\n`);
    }
    this.#showProgress(file.path);
  }

  end(): void {
    this.#hasEnded = true;
    clearInterval(this.#timer);
    this.#line.clear();
  }

  #failureLines(file: TestFile, consoleMode: ConsoleMode): string[] {
    const {showPath, includeSource, summary} = this.#settings;
    // The brief summary has each failure with its logs, in one place.
    const showsConsoleOutput = consoleMode === 'buffered' && summary !== 'brief';
    if (!includeSource) removeSourceFromLogs(file);
    if (showsConsoleOutput || consoleMode === 'live') file.logsWerePrinted = true;
    return failedFileLines(file, {showPath, showsConsoleOutput});
  }

  #counts(): string {
    const {testResults = [], numTotalTestSuites, numPassedTests, numFailedTests} = this.#results;
    return `${testResults.length}/${numTotalTestSuites} files, ${numPassedTests} passed, ${numFailedTests} failed`;
  }

  #showProgress(path: string): void {
    if (this.#hasEnded || !this.#results.testResults) return;
    if (this.#line.isVisible) this.#line.show(`${this.#counts()}  ${path}`);
    // In band, tests that never yield also keep the timer from firing.
    else if (this.#timer) this.#logProgressIfDue();
  }

  #logProgressIfDue(): void {
    const elapsedMs = (this.#uptime() - this.#startedAt) * 1000;
    if (elapsedMs < this.#nextLineAtMs || !this.#results.testResults) return;
    this.#nextLineAtMs = elapsedMs + Math.min(elapsedMs, LONGEST_PAUSE_MS);
    this.#write(`Progress after ${formatDuration(elapsedMs)}: ${this.#counts()}\n`);
  }
}

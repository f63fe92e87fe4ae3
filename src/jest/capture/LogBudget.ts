import {relativePath} from '../../base/paths';
import {copyOfStart} from '../../base/text';
import type {LogsAndAttachments, LogEntry} from '../../model/testFile';
import {firstUserPoint, formatPoint} from '../../failures/stack';
import {CHARS_PER_LOG_ENTRY, MAX_LOG_CHARS_PER_FILE, MAX_LOG_CHARS_PER_RUN} from '../protocol/limits';

/** Console output, with the counts of what was dropped on the way here. */
type Logs = {logs: readonly LogEntry[]} & Pick<LogsAndAttachments, 'logCharsCut' | 'logCallsCut'>;

/** Keeps console output up to a limit per file and per run, and counts the rest. */
export class LogBudget {
  readonly #rootDir: string;
  #runChars = MAX_LOG_CHARS_PER_RUN;
  #fileChars = MAX_LOG_CHARS_PER_FILE;

  constructor(rootDir: string) {
    this.#rootDir = rootDir;
  }

  startFile(): void {
    this.#fileChars = MAX_LOG_CHARS_PER_FILE;
  }

  /** Gives `owner`, a test or its file, as much of the logs as the limits allow. */
  give(
    owner: LogsAndAttachments & {attempts?: number},
    {logs, logCharsCut = 0, logCallsCut = 0}: Logs,
  ): void {
    let charsCut = logCharsCut;
    for (const entry of logs) {
      const message = String(entry.message);
      const room = Math.max(0, Math.min(this.#fileChars, this.#runChars));
      charsCut += Math.max(0, message.length - room);
      if (room === 0) continue;
      const kept = copyOfStart(message, room);
      (owner.logs ??= []).push({
        type: entry.type ?? 'log',
        message: kept,
        origin: this.#locate(entry.origin ?? ''),
        beganIn: entry.beganIn,
        attempt: owner.attempts && entry.attempt,
      });
      this.#fileChars -= kept.length + CHARS_PER_LOG_ENTRY;
      this.#runChars -= kept.length + CHARS_PER_LOG_ENTRY;
    }
    if (charsCut > 0) owner.logCharsCut = (owner.logCharsCut ?? 0) + charsCut;
    if (logCallsCut > 0) owner.logCallsCut = (owner.logCallsCut ?? 0) + logCallsCut;
  }

  #locate(stack: string): string | undefined {
    const point = firstUserPoint(stack);
    return point && formatPoint({...point, path: relativePath(this.#rootDir, point.path)});
  }
}

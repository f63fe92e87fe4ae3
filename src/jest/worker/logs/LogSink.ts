import type {LogEntry} from '../../../model/testFile';

/** Where the watchers of a console send what they see. */
export interface LogSink {
  /**
   * The log entry's `origin` is the stack that Jest has taken. `charsCut` is what the message has lost already.
   */
  log(entry: LogEntry, charsCut?: number): void;
  /**
   * Formatting a call under --silent is work that plain Jest does not do, so it is done only as far as there is room for
   * the result. This returns the room in characters. If there is none, the call is counted as cut.
   */
  roomForSilentCall(): number;
  /** Counts a warning that is not kept as a log. */
  countWarning(message: string): void;
  noteProblem(sentence: string): void;
}

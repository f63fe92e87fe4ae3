import type {LogEntry} from '../../../model/testFile';

/** Where the watchers of a console send what they see. */
export interface LogSink {
  /**
   * The log entry's `origin` is the stack that Jest has taken. We never take one ourselves: formatting it reads source
   * maps through `fs` and `path`, which the test may have mocked.
   */
  log(entry: LogEntry): void;
  /**
   * Formatting a call under --silent is work that plain Jest does not do, so it is done only while there is room for
   * the result. A call that is refused is counted as cut.
   */
  admitSilentCall(): boolean;
  noteProblem(sentence: string): void;
}

import type {LogEntry} from '../../../model/testFile';

/** Where the watchers of a console send what they see. No method throws. */
export interface LogSink {
  /** The entry's `origin` is a stack. */
  log(entry: LogEntry): void;
  /**
   * Formatting a call under --silent is work that plain Jest does not do. This says whether it is wanted, and whether
   * its stack is too. A call that is not wanted is counted as cut.
   */
  admitSilentCall(): 'withOrigin' | 'withoutOrigin' | undefined;
  noteProblem(sentence: string): void;
}

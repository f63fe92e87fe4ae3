import type {TestHistory} from '../history/RunHistory';
import type {TestCase, TestFile} from '../model/testFile';

/** One line of a code frame. */
export interface CodeLine {
  line: number;
  /** The text before the code, such as "> 12 | ". The arrow points at the failing line. */
  gutter: string;
  code: string;
}

/** A failed test or, without `test`, a suite that failed to run. */
export interface Failure {
  file: TestFile;
  test?: TestCase;
  errors: string[];
  /** The source lines around the failure's location. */
  code?: CodeLine[];
  history?: TestHistory;
}

import type {TestHistory} from '../history/RunHistory';
import type {FailureLocation, SourcePoint, TestCase, TestFile} from '../model/testFile';

/** One line of a code frame. */
export interface CodeLine {
  line: number;
  /** The text before the code, such as "> 12 | ". The arrow points at the failing line. */
  gutter: string;
  code: string;
}

/** The lines of a source file around a point. */
export interface CodeExcerpt {
  point: SourcePoint;
  lines: CodeLine[];
}

/** The errors of one failure, with the code that they point at. */
export interface QuotedError {
  errors: string[];
  /** Absent for an error that belongs to no test file. */
  location?: FailureLocation;
  code?: CodeExcerpt[];
}

/** A failed test or, without `test`, a suite that failed to run. */
export interface Failure {
  file: TestFile;
  test?: TestCase;
  errors: string[];
  /** The code at each of `pointsToQuote` whose source is known. */
  code?: CodeExcerpt[];
  history?: Omit<TestHistory, 'strip'>;
}

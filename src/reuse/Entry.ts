import type {Input} from './Input';
import type {ShelvedList} from './Shelf';

/** The other test files that may have caused a failure, by their paths. */
export interface Company<List = string[]> {
  /** Those that ran at the same time. */
  beside: List;
  /** Those that ran earlier in the same process, in their order. */
  after: List;
}

export interface Passed {
  outcome: 'passed';
  /** The names of the result, of its coverage maps in their order, and of all else that it needs. */
  shared: [result: string, ...parts: string[]];
}

export interface Failed extends Company<ShelvedList<string>> {
  outcome: 'failed';
  /** The full names of the tests that failed. Their errors could hold secrets. */
  tests: string[];
  isIncomplete: boolean;
  /** True if it happened in a run that stored nothing of the files that passed. */
  isCompanyUnrecorded?: boolean;
  /** Present if the quarantine set the failures aside. It stands for the file's entries at that time. */
  setAsideBy?: string[];
  /** True if the file may not run alone first, because it could trip over what that leaves behind. */
  runsOnce: boolean;
  /** The fingerprint of the code that chose the order of the files. */
  sequencer: string;
}

/** A pass that must not be reused. It is kept because it ends the reuse of earlier passes with the same inputs. */
export interface Refused {
  outcome: 'refused';
}

export type Outcome = Passed | Failed | Refused;

/** A test file's last run with today's inputs was a failure. */
export interface EarlierFailure extends Company {
  ranAt: number;
  tests: string[];
  runStart: number;
  isCompanyUnrecorded?: boolean;
  runsOnce: boolean;
  setAsideBy?: string[];
  /** True if the user has changed the sequencer since, perhaps to keep these files apart. */
  hasNewOrder: boolean;
  /** False if something may have changed since, such as a setting or what a child process read. */
  hasSameInputs: boolean;
  hasSameSettings: boolean;
}

/** A failure that ended when some of its company had changed. It counts again once one of those changes again. */
export interface DormantFailure extends EarlierFailure {
  /** For the path of each such file, the start of the run in which it did no harm. */
  clearedIn: Record<string, number>;
}

/** One run of a test file. */
export type Entry = Outcome & {
  dormant?: DormantFailure;
  ranAt: number;
  runStart: number;
  hasCoverage: boolean;
  inputs: ShelvedList<Input>;
};

/** A run that was not observed, as under a debugger, has at most its test file as an input. */
export const wasObserved = ({inputs}: Entry): boolean => inputs.parts.length > 0;

/** The names of all shared values that an entry needs. */
export function sharedNamesOf(entry: Entry): string[] {
  const ofOutcome = entry.outcome === 'passed' ? entry.shared : [];
  const ofCompany = entry.outcome === 'failed' ? [...entry.beside.parts, ...entry.after.parts] : [];
  return [...entry.inputs.parts, ...ofOutcome, ...ofCompany];
}

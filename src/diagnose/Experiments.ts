import {getOrCreate} from '../base/records';
import type {Titles} from '../model/testFile';

export interface TestOutcome extends Titles {
  /** Jest's full name. */
  name: string;
  /** Present if the test failed, even if it then passed on a retry. */
  error?: string;
  /** Present if an entry in the quarantine would not set that failure aside. */
  obstacleToQuarantine?: 'noSetupFile' | 'notOwnError';
}

/** The test files that ran at the same time as another, and those that had ended before it. */
export interface Company {
  beside: string[];
  before: string[];
}

/** One run of a test file in one project. */
export interface FileRun {
  /** As the user would name it. */
  file: string;
  /** Relative to `rootDir`. */
  path: string;
  project?: string;
  /** The tests that ran, in their order. */
  tests: TestOutcome[];
  /** A failure outside the tests. */
  error?: string;
  seed?: number;
  isShuffled: boolean;
  /** The variable TZ in Jest's process. The user's command or configuration may have replaced ours. */
  timeZone?: string;
  /** In a run of several files, the position of its round, and whether the other file of that ran at the same time. */
  round?: number;
  ranBeside?: boolean;
  /** True under our runner, which would reuse a pass in place of the run that is to show a failure. */
  mayBeReused?: boolean;
  /** True if the configuration asks for a single worker, so that no files ever run at the same time. */
  hasOneWorker?: boolean;
  /** That of the file's last failure in an ordinary run on this machine. */
  lastCompany?: Company;
}

/** All that may differ between two runs of a file. Runs with equal setups are called equal. */
export interface Setup {
  /** The tests to run. By default, all. */
  names?: string[];
  seed?: number;
  /** By default, Jest's configuration decides. */
  randomize?: boolean;
  /** By default, that of this machine. */
  timeZone?: string;
  /** Every core is kept busy. */
  isStressed?: boolean;
}

/** Runs the file once, and gives a result for each project that has it. */
export type RunJest = (setup: Setup) => Promise<FileRun[]>;

const keyOf = ({names, seed, randomize, timeZone, isStressed}: Setup): string =>
  JSON.stringify([names?.toSorted(), seed, randomize, timeZone, isStressed]);

/** The runs of one test file so far. All its tests and projects share them. */
export class Experiments {
  readonly #runJest: RunJest;
  readonly #runsBySetup = new Map<string, FileRun[][]>();

  constructor(runJest: RunJest) {
    this.#runJest = runJest;
  }

  get allRuns(): FileRun[][] {
    return [...this.#runsBySetup.values()].flat();
  }

  /** Runs Jest until there are at least `count` runs with this setup. */
  async repeat(setup: Setup, count: number): Promise<FileRun[][]> {
    const runs = getOrCreate(this.#runsBySetup, keyOf(setup), () => []);
    while (runs.length < count) runs.push(await this.#runJest(setup));
    return runs;
  }

  /** Runs the file in another time zone. False if the user's command or configuration has overridden that. */
  async tryTimeZone(setup: Setup): Promise<boolean> {
    const [first] = await this.repeat(setup, 1);
    return first?.[0]?.timeZone === setup.timeZone;
  }
}

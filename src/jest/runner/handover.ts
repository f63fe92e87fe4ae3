// The reporter has the options, and must say what the runner did. They run in one process, but as separate bundles.
import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {ReuseDetail, TestFile} from '../../model/testFile';
import type {ReuseOptions} from '../../options/kinds';
import type {ReporterOptions} from '../../options/table';
import type {FileReports} from '../capture/FileReports';
import type {FindCoverage} from '../internals/untestedFiles';
import type {RunQuarantine} from '../quarantine/RunQuarantine';

export interface ReuseNote extends Pick<TestFile, 'reused' | 'whyRan' | ReuseDetail> {
  /** Present for a flaky file: it has passed now, and had failed with the same inputs. `tests` are the full names of those that failed. */
  failedBefore?: {ranAt: number; tests: string[]};
}

export interface Handover {
  options: ReporterOptions;
  /** The settings of the option `reuse`. They hold even if it is switched off. */
  reuse: ReuseOptions;
  notes: WeakMap<Test, ReuseNote>;
  /** Set when the run starts. */
  reports?: FileReports;
  /** Set when the run starts. It returns whether workers may copy coverage faster too. */
  mergeCoverageFaster?: () => boolean;
  /** Set by the runner. It ends the reuse of the files at these absolute paths. */
  forget?: (paths: string[]) => void;
  /** Each runner adds one for its projects, when their tests have ended. */
  untestedCoverageFinders: FindCoverage[];
  quarantine?: Pick<RunQuarantine, 'listedIn' | 'apply'>;
}

const KEY = Symbol.for('jest-debrief.runner');
const globals = globalThis as {[KEY]?: WeakMap<Config.GlobalConfig, Handover>};

/** Jest makes the reporters before the runner, and gives them all the same object as the configuration. */
export function offerToRunner(
  config: Config.GlobalConfig,
  options: ReporterOptions,
  reuse: ReuseOptions,
): Handover {
  const handover = {options, reuse, notes: new WeakMap(), untestedCoverageFinders: []};
  (globals[KEY] ??= new WeakMap()).set(config, handover);
  return handover;
}

export const handoverOf = (config: Config.GlobalConfig): Handover | undefined => globals[KEY]?.get(config);

import {sumOf} from '../base/numbers';
import type {Run, RunPart} from './run';
import {FILE_PHASES, type FilePhase, type FileTiming, type Phases, type TestFile} from './testFile';

export const RUN_PHASES = ['start', ...FILE_PHASES, 'finish'] as const;
export type RunPhase = (typeof RUN_PHASES)[number];

/** Where the time of a run went. */
export interface RunTime {
  wallMs: number;
  workers: number;
  /** The sum of each phase over the test files, plus the time before the first file and after the last. */
  phases: Record<RunPhase, number | null>;
  warmUp: FileTiming['warmUp'];
  /** True if the `load` of some file includes its first `beforeAll` hooks. */
  hasUntimedHooks: boolean;
  parts: RunPart[];
}

type TimedFile = Pick<TestFile, 'startTime' | 'endTime' | 'timing'>;

export const warmUpMsOf = ({warmUp}: Pick<FileTiming, 'warmUp'> = {}): number =>
  warmUp ? warmUp.setup + warmUp.load : 0;

/** The phases of a run or a file without their warm-up. */
export function ownPhasesOf<AnyPhases extends Phases>({
  phases,
  warmUp,
}: {
  phases: AnyPhases;
  warmUp?: FileTiming['warmUp'];
}): AnyPhases {
  if (!warmUp) return phases;
  const {setup, load} = phases;
  return {...phases, setup: setup && setup - warmUp.setup, load: load && load - warmUp.load};
}

/**
 * The time of a test file, as every output gives it: all its phases, without measured warm-up. An input without phases
 * has only Jest's start and end times, which leave out the start of the test environment and the handover of the results.
 */
export const fileMs = ({startTime, endTime, timing}: TimedFile): number =>
  timing ? sumOf(FILE_PHASES, phase => timing.phases[phase]) - warmUpMsOf(timing) : endTime - startTime;
export const fileStartTime = (file: TimedFile): number => file.timing?.start ?? file.startTime;
export const fileEndTime = (file: TimedFile): number =>
  fileStartTime(file) + warmUpMsOf(file.timing) + fileMs(file);

export const hadColdCache = (files: readonly TimedFile[]): boolean =>
  files.some(({timing}) => timing?.ranFirstOn === 'coldCache');

/** Describes a direct run, which has no `parts`, as a single part. */
export function runAsPart({startTime, endTime, files: allFiles, workers = 1}: Run): RunPart {
  const files = allFiles.filter(file => !file.reused);
  const firstStart = files.reduce((time, file) => Math.min(time, fileStartTime(file)), endTime);
  const lastEnd = files.reduce((time, file) => Math.max(time, fileEndTime(file)), firstStart);
  return {
    wallMs: endTime - startTime,
    workers,
    startMs: Math.max(0, firstStart - startTime),
    finishMs: Math.max(0, endTime - lastEnd),
  };
}

/** Jest gives no times for a file that fails to load, so all of its time counts as `load`. */
export const failedToLoad = ({environment, load}: Partial<Phases>): boolean =>
  environment === null && load !== null;

/** The sum of each phase. Files that failed to load do not decide which phases count as measured. */
function sumPhases(filePhases: Phases[]): Phases {
  const regularPhases = filePhases.filter(phases => !failedToLoad(phases));
  const decidingPhases = regularPhases.length > 0 ? regularPhases : filePhases;
  const totalMsOf = (phase: FilePhase): number => sumOf(filePhases, phases => phases[phase]);
  const isMeasured = (phase: FilePhase): boolean => decidingPhases.some(phases => phases[phase] !== null);
  const totals = Object.fromEntries(
    FILE_PHASES.map(phase => [phase, isMeasured(phase) ? totalMsOf(phase) : null]),
  ) as Phases;
  // Where loading is not measured, it is included in the time of the tests.
  if (totals.load === null && totals.tests !== null) totals.tests += totalMsOf('load');
  return totals;
}

export function timeOf(run: Run): RunTime {
  const parts = run.parts ?? [runAsPart(run)];
  const filePhases = run.files.flatMap(file => file.timing?.phases ?? []);
  return {
    wallMs: run.endTime - run.startTime,
    workers: sumOf(parts, part => part.workers) || 1,
    phases: {
      start: sumOf(parts, part => part.startMs),
      ...sumPhases(filePhases),
      finish: sumOf(parts, part => part.finishMs),
    },
    warmUp: {
      setup: sumOf(run.files, file => file.timing?.warmUp?.setup),
      load: sumOf(run.files, file => file.timing?.warmUp?.load),
    },
    hasUntimedHooks: filePhases.some(phases => phases.hooks === null && !failedToLoad(phases)),
    parts,
  };
}

/** The other files of its run or shard that ran at the same time as a file, and those that had ended before it, in their order. */
export function companyOf(
  file: TestFile,
  files: readonly TestFile[],
): {beside: TestFile[]; before: TestFile[]} {
  const others = files
    .filter(other => !other.reused && other.shard === file.shard && other.path !== file.path)
    .filter(other => !file.reused && fileStartTime(other) < fileEndTime(file))
    .sort((a, b) => fileStartTime(a) - fileStartTime(b));
  // A worker is given its next file before the last one's end is told.
  const isInSameWorker = ({timing}: TestFile): boolean =>
    timing?.worker !== undefined && timing.worker === file.timing?.worker;
  const beside = new Set(
    others.filter(other => fileEndTime(other) > fileStartTime(file) && !isInSameWorker(other)),
  );
  return {
    beside: [...beside],
    before: others.filter(other => !beside.has(other) && fileStartTime(other) <= fileStartTime(file)),
  };
}

import {sumOf} from '../base/numbers';
import type {Run, RunPart} from './run';
import {FILE_PHASES, type FilePhase, type Phases, type TestFile} from './testFile';

export const RUN_PHASES = ['start', ...FILE_PHASES, 'finish'] as const;
export type RunPhase = (typeof RUN_PHASES)[number];

/** Where the time of a run went. */
export interface RunTime {
  wallMs: number;
  workers: number;
  /** The sum of each phase over the test files, plus the time before the first file and after the last. */
  phases: Record<RunPhase, number | null>;
  parts: RunPart[];
}

type TimedFile = Pick<TestFile, 'startTime' | 'endTime' | 'timing'>;

/**
 * A test file's time over all its phases. An input without phases has only Jest's start and end times. Those leave out
 * the start of the test environment, and the handover of coverage and results after the tests.
 */
export const fileDurationMs = ({startTime, endTime, timing}: TimedFile): number =>
  timing ? sumOf(FILE_PHASES, phase => timing.phases[phase]) : endTime - startTime;
export const fileStartTime = (file: TimedFile): number => file.timing?.start ?? file.startTime;
export const fileEndTime = (file: TimedFile): number => fileStartTime(file) + fileDurationMs(file);

/** Describes a direct run, which has no `parts`, as a single part. */
export function runAsPart({startTime, endTime, files, workers = 1}: Run): RunPart {
  const firstStart = files.reduce((time, file) => Math.min(time, fileStartTime(file)), endTime);
  const lastEnd = files.reduce((time, file) => Math.max(time, fileEndTime(file)), firstStart);
  return {
    wallMs: endTime - startTime,
    workers,
    startMs: Math.max(0, firstStart - startTime),
    finishMs: Math.max(0, endTime - lastEnd),
  };
}

export function timeOf(run: Run): RunTime {
  const parts = run.parts ?? [runAsPart(run)];
  const filePhases = run.files.flatMap(file => file.timing?.phases ?? []);
  const totalMsOf = (phase: FilePhase): number | null => {
    const isMeasured = filePhases.some(phases => phases[phase] !== null);
    return isMeasured ? sumOf(filePhases, phases => phases[phase]) : null;
  };
  const phaseTotals = Object.fromEntries(FILE_PHASES.map(phase => [phase, totalMsOf(phase)])) as Phases;
  return {
    wallMs: run.endTime - run.startTime,
    workers: sumOf(parts, part => part.workers),
    phases: {
      start: sumOf(parts, part => part.startMs),
      ...phaseTotals,
      finish: sumOf(parts, part => part.finishMs),
    },
    parts,
  };
}

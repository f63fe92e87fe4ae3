import type {Run, RunPart} from '../model/run';
import type {RunTime} from '../model/time';
import {formatDuration} from '../wording/format';
import type {Text} from '../wording/text';

export interface Hint {
  /** The most wall time that following the hint could save. */
  savingMs: number;
  text: Text;
}

export type Advisor = (run: Run, time: RunTime) => Hint | undefined;

/** A merged run's duration is that of its slowest shard. That leaves out the time spent waiting for a machine. */
export const slowestPart = ({parts}: RunTime): RunPart | undefined =>
  [...parts].sort((a, b) => b.wallMs - a.wallMs)[0];

/** A time that is summed over all workers, as those of the time split are. */
export const describeTotal = (ms: number, {workers}: RunTime): string =>
  formatDuration(ms) + (workers > 1 ? ` over ${workers} workers` : '');

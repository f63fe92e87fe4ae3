import {listSome} from '../base/text';
import type {RunPart} from '../model/run';
import type {FileTiming} from '../model/testFile';
import type {RunTime} from '../model/time';
import {formatDuration} from './format';
import {largestFirst, ownPhaseSharesOf, phaseSharesOf} from './phaseShares';

/** For example "loading modules 52%, tests 30%, test environment 18%". */
export const describeShares = (time: RunTime): string =>
  largestFirst(phaseSharesOf(time))
    .map(({label, pct}) => `${label} ${pct}%`)
    .join(', ');

/** Says where most of a file's own time went, as in "loading modules 71%". */
export function describeFileTime(timing: FileTiming): string {
  const [largest] = largestFirst(ownPhaseSharesOf(timing));
  const remarks = largest ? [`${largest.label} ${largest.pct}%`] : [];
  if (timing.warmUpMs) remarks.push(`not counting ${formatDuration(timing.warmUpMs)} of warm-up`);
  else if (timing.ranFirstOn) remarks.push("includes its worker's start");
  return remarks.join(', ');
}

/** Lists the parts of a merged run with their times, slowest first. */
export function describeParts(parts: readonly RunPart[], maxListed: number): string {
  const slowestFirst = [...parts].sort((a, b) => b.wallMs - a.wallMs);
  const descriptions = slowestFirst.map(({label, wallMs}) => `${label} ${formatDuration(wallMs)}`);
  return listSome(descriptions, maxListed);
}

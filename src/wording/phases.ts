import {listSome} from '../base/text';
import {largestFirst, phaseSharesOf} from '../model/phaseShares';
import type {RunPart} from '../model/run';
import type {RunTime} from '../model/time';
import {formatDuration} from './format';

/** For example "load 52%, tests 30%, environment 18%". */
export const describeShares = (phases: RunTime['phases']): string =>
  largestFirst(phaseSharesOf(phases))
    .map(({label, pct}) => `${label} ${pct}%`)
    .join(', ');

/** Lists the parts of a merged run with their times, slowest first. */
export function describeParts(parts: readonly RunPart[], maxListed: number): string {
  const slowestFirst = [...parts].sort((a, b) => b.wallMs - a.wallMs);
  const descriptions = slowestFirst.map(({label, wallMs}) => `${label} ${formatDuration(wallMs)}`);
  return listSome(descriptions, maxListed);
}

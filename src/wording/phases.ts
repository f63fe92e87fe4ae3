import {listSome} from '../base/text';
import type {RunPart} from '../model/run';
import {FILE_PHASES} from '../model/testFile';
import {RUN_PHASES, sumOf, type RunPhase, type RunTime} from '../model/time';
import {formatDuration} from './format';

/** One phase's share of the time of a run or a test file. */
export interface Share {
  phase: RunPhase;
  /** The phase's name, with those of the unmeasured phases that its time includes, as in `setup + load`. */
  label: string;
  ms: number;
  pct: number;
}

/** The shares in the order in which the phases happen. The list is empty if no phase of a test file was measured. */
export function sharesOf(phases: Partial<Record<RunPhase, number | null>>): Share[] {
  if (FILE_PHASES.every(phase => phases[phase] === null)) return [];
  const totalMs = sumOf(RUN_PHASES, phase => phases[phase]) || 1;
  const shares: Share[] = [];
  let unmeasuredPhases: RunPhase[] = [];
  for (const phase of RUN_PHASES) {
    const ms = phases[phase];
    if (ms === undefined) continue;
    if (ms === null) {
      // The time of an unmeasured phase after the tests is in the previous share. That of any other is in the next.
      const previousShare = shares.at(-1);
      const isAfterTests = phase === 'other' || phase === 'handover';
      if (previousShare && isAfterTests) previousShare.label += ` + ${phase}`;
      else unmeasuredPhases.push(phase);
      continue;
    }
    const label = [...unmeasuredPhases, phase].join(' + ');
    shares.push({phase, label, ms, pct: Math.round((100 * ms) / totalMs)});
    unmeasuredPhases = [];
  }
  return shares;
}

/** Sorts the shares, and leaves out those that round to 0%. */
export const largestFirst = (shares: Share[]): Share[] =>
  shares.filter(({pct}) => pct > 0).sort((a, b) => b.ms - a.ms);

/** For example "load 52%, tests 30%, environment 18%". */
export const describeShares = (phases: RunTime['phases']): string =>
  largestFirst(sharesOf(phases))
    .map(({label, pct}) => `${label} ${pct}%`)
    .join(', ');

/** Lists the parts of a merged run with their times, slowest first. */
export function describeParts(parts: readonly RunPart[], maxListed: number): string {
  const slowestFirst = [...parts].sort((a, b) => b.wallMs - a.wallMs);
  const descriptions = slowestFirst.map(({label, wallMs}) => `${label} ${formatDuration(wallMs)}`);
  return listSome(descriptions, maxListed);
}

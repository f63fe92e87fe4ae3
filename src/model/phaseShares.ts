import {sumOf} from '../base/numbers';
import {FILE_PHASES} from './testFile';
import {RUN_PHASES, type RunPhase} from './time';

/** One phase's share of the time of a run or a test file. */
export interface PhaseShare {
  phase: RunPhase;
  /** The phase's name, with those of the unmeasured phases that its time includes, as in `setup + load`. */
  label: string;
  ms: number;
  pct: number;
}

/** The shares in the order in which the phases happen. The list is empty if no phase of a test file was measured. */
export function phaseSharesOf(phases: Partial<Record<RunPhase, number | null>>): PhaseShare[] {
  if (FILE_PHASES.every(phase => phases[phase] === null)) return [];
  const totalMs = sumOf(RUN_PHASES, phase => phases[phase]) || 1;
  const shares: PhaseShare[] = [];
  let unmeasuredPhases: RunPhase[] = [];
  for (const phase of RUN_PHASES) {
    const ms = phases[phase];
    if (ms === undefined) continue;
    if (ms === null) {
      // An unmeasured phase has its time included in a neighbour. That is the previous share if the phase comes after
      // the tests, and the next share otherwise.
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
export const largestFirst = (shares: PhaseShare[]): PhaseShare[] =>
  shares.filter(({pct}) => pct > 0).sort((a, b) => b.ms - a.ms);

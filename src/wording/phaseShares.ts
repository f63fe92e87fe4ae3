import {sumOf} from '../base/numbers';
import {FILE_PHASES, type FileTiming, type Phases} from '../model/testFile';
import {failedToLoad, RUN_PHASES, type RunPhase, type RunTime} from '../model/time';
import {withoutWarmUp} from '../model/warmUp';
import {formatDuration} from './format';

/** What the summary and the page call each phase. The keys are those of the JSON report. */
export const PHASE_LABELS = {
  start: 'starting Jest',
  warmUp: 'worker warm-up',
  environment: 'test environment',
  setup: 'setup files',
  load: 'loading modules',
  tests: 'tests',
  other: 'hooks outside tests',
  handover: 'collecting results',
  finish: 'final reports',
} satisfies Record<RunPhase | 'warmUp', string>;

/** One phase's share of the time of a run or a test file. */
export interface PhaseShare {
  phase: keyof typeof PHASE_LABELS;
  /** The phase's label, with those of the unmeasured phases that its time includes, as in `setup files + tests`. */
  label: string;
  ms: number;
  pct: number;
}

type Share = Omit<PhaseShare, 'pct'>;

function joinUnmeasured(phases: Phases & Partial<RunTime['phases']>): Share[] {
  const shares: Share[] = [];
  let unmeasuredLabels: string[] = [];
  for (const phase of RUN_PHASES) {
    const ms = phases[phase];
    if (ms === undefined) continue;
    if (ms !== null) {
      const label = [...unmeasuredLabels, PHASE_LABELS[phase]].join(' + ');
      shares.push({phase, label, ms});
      unmeasuredLabels = [];
    } else if (phase !== 'other' && phase !== 'handover') {
      // An unmeasured phase before the tests is included in the next one. Those after the tests count as `tests`.
      unmeasuredLabels.push(PHASE_LABELS[phase]);
    }
  }
  return failedToLoad(phases)
    ? shares.map(share => (share.phase === 'load' ? {...share, label: 'failing to load'} : share))
    : shares;
}

function withPercentages(shares: Share[]): PhaseShare[] {
  const totalMs = sumOf(shares, share => share.ms) || 1;
  return shares.map(share => ({...share, pct: Math.round((100 * share.ms) / totalMs)}));
}

/**
 * The shares of a run or a test file in the order in which they happen, with the warm-up apart. The list is empty if no
 * phase of a test file was measured.
 */
export function phaseSharesOf({phases, warmUpMs}: Pick<FileTiming, 'phases' | 'warmUpMs'>): PhaseShare[] {
  if (FILE_PHASES.every(phase => phases[phase] === null)) return [];
  const shares = joinUnmeasured(withoutWarmUp(phases, warmUpMs));
  const warmUpPosition = shares[0]?.phase === 'start' ? 1 : 0;
  if (warmUpMs) shares.splice(warmUpPosition, 0, {phase: 'warmUp', label: PHASE_LABELS.warmUp, ms: warmUpMs});
  return withPercentages(shares);
}

/** The shares of a test file's own time, which leaves out the warm-up. */
export const ownPhaseSharesOf = ({phases, warmUpMs}: FileTiming): PhaseShare[] =>
  phaseSharesOf({phases: withoutWarmUp(phases, warmUpMs)});

/** Sorts the shares, and leaves out those that round to 0%. */
export const largestFirst = (shares: PhaseShare[]): PhaseShare[] =>
  shares.filter(({pct}) => pct > 0).sort((a, b) => b.ms - a.ms);

/** Says where most of a file's own time went, as in "loading modules 71%". */
export function describeFileTime(timing: FileTiming): string {
  const [largest] = largestFirst(ownPhaseSharesOf(timing));
  const remarks = largest ? [`${largest.label} ${largest.pct}%`] : [];
  if (timing.warmUpMs) remarks.push(`not counting ${formatDuration(timing.warmUpMs)} of warm-up`);
  else if (timing.ranFirstOn) remarks.push("includes its worker's start");
  return remarks.join(', ');
}

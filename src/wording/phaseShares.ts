import {sumOf} from '../base/numbers';
import {FILE_PHASES, type FileTiming, type Phases} from '../model/testFile';
import {failedToLoad, ownPhasesOf, RUN_PHASES, warmUpMsOf, type RunPhase, type RunTime} from '../model/time';
import {formatDuration} from './format';

/** What the summary and the page call each phase. The keys are those of the JSON report. */
export const PHASE_LABELS = {
  start: 'starting Jest',
  warmUp: 'transform warm-up',
  environment: 'test environment',
  setup: 'setup files',
  load: 'loading modules',
  hooks: 'beforeAll and afterAll',
  tests: 'tests',
  other: 'between tests',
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

function joinUnmeasured(phases: Phases & Partial<RunTime['phases']>, hasUntimedHooks: boolean): Share[] {
  const shares: Share[] = [];
  let unmeasuredLabels: string[] = [];
  for (const phase of RUN_PHASES) {
    const ms = phases[phase];
    if (ms === undefined) continue;
    if (ms !== null) {
      const hooksLabel = phase === 'load' && hasUntimedHooks ? ['beforeAll'] : [];
      const label = [...unmeasuredLabels, PHASE_LABELS[phase], ...hooksLabel].join(' + ');
      shares.push({phase, label, ms});
      unmeasuredLabels = [];
    } else if (phase === 'environment' || phase === 'setup' || phase === 'load') {
      // Such a phase is included in the next one. Those after the tests count as `tests`.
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
export function phaseSharesOf(
  timed: Pick<FileTiming, 'phases' | 'warmUp'> & {hasUntimedHooks?: boolean},
): PhaseShare[] {
  const warmUpMs = warmUpMsOf(timed);
  if (FILE_PHASES.every(phase => timed.phases[phase] === null)) return [];
  const shares = joinUnmeasured(ownPhasesOf(timed), timed.hasUntimedHooks ?? timed.phases.hooks === null);
  const warmUpPosition = shares[0]?.phase === 'start' ? 1 : 0;
  if (warmUpMs) shares.splice(warmUpPosition, 0, {phase: 'warmUp', label: PHASE_LABELS.warmUp, ms: warmUpMs});
  return withPercentages(shares);
}

/** The shares of a test file's own time, which leaves out the warm-up. */
export const ownPhaseSharesOf = (timing: FileTiming): PhaseShare[] =>
  phaseSharesOf({phases: ownPhasesOf(timing)});

/** Sorts the shares, and leaves out those that round to 0%. */
export const largestFirst = (shares: PhaseShare[]): PhaseShare[] =>
  shares.filter(({pct}) => pct > 0).sort((a, b) => b.ms - a.ms);

/** Says where most of a file's own time went, as in "loading modules 71%". */
export function describeFileTime(timing: FileTiming): string {
  const [largest] = largestFirst(ownPhaseSharesOf(timing));
  const remarks = largest ? [`${largest.label} ${largest.pct}%`] : [];
  const warmUpMs = warmUpMsOf(timing);
  if (warmUpMs > 0) remarks.push(`not counting ${formatDuration(warmUpMs)} of warm-up`);
  if (timing.ranFirstOn) remarks.push('ran first and includes start-up');
  return remarks.join(', ');
}

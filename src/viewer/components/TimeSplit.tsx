import {formatDuration} from '../../wording/format';
import type {PhaseShare} from '../../wording/phaseShares';

export const PHASE_MEANINGS: Record<PhaseShare['phase'], string> = {
  start: 'Before the first file',
  warmUp: "Transforming files that were not in Jest's cache, before a file's first test",
  environment: 'Starting the worker and the test environment',
  setup: 'setupFiles and setupFilesAfterEnv',
  load: 'Importing and transforming, up to the first test',
  hooks: 'The beforeAll and afterAll hooks, as the setup file has timed them',
  tests: 'The tests, with their beforeEach and afterEach',
  other: "Jest's own work between and after the tests, and any hooks there that were not timed",
  handover: 'Copying and merging coverage, and passing the results on',
  finish: 'Untested files and coverage reports',
};

/** A stacked bar of phases. It is hidden from screen readers, which read the figures beside it. */
export function PhaseBar({shares, width = 1}: {shares: PhaseShare[]; width?: number}) {
  return (
    <span class="phases" style={{width: `${100 * width}%`}} aria-hidden="true">
      {shares.map(
        ({phase, label, ms}) =>
          ms > 0 && (
            <span class={`phase-${phase}`} style={{flexGrow: ms}} title={`${label}: ${formatDuration(ms)}`} />
          ),
      )}
    </span>
  );
}

/** A run's time as a bar of phases, with their figures. */
export function TimeSplit({shares}: {shares: PhaseShare[]}) {
  return (
    <div class="split-of-time">
      <PhaseBar shares={shares} />
      <ul class="legend">
        {shares.map(
          ({phase, label, ms, pct}) =>
            pct > 0 && (
              <li title={PHASE_MEANINGS[phase]}>
                <i class={`swatch phase-${phase}`} /> {label} <strong>{pct}%</strong>{' '}
                <span class="muted">{formatDuration(ms)}</span>
              </li>
            ),
        )}
      </ul>
    </div>
  );
}

import {formatDuration} from '../../wording/format';
import {phaseSharesOf, type PhaseShare} from '../../wording/phaseShares';
import {printableLine} from '../../wording/plainText';
import type {Headline} from '../headline';

export const PHASE_MEANINGS: Record<PhaseShare['phase'], string> = {
  start: 'Before the first file',
  warmUp: "On a cold cache, the extra time that each worker's first file spent on starting and transforming",
  environment: 'Starting the worker and the test environment',
  setup: 'setupFiles and setupFilesAfterEnv',
  load: 'Importing and transforming, up to the first test',
  tests: 'The tests, with their beforeEach and afterEach',
  other: 'Hooks between and after the tests',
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

/** The card that splits the run's time into phases, with hints on how to save some. */
export function TimeSplit({headline: {time, hints}, link}: {headline: Headline; link?: string}) {
  const shares = phaseSharesOf(time);
  if (shares.length === 0 && hints.length === 0) return null;
  return (
    <section class="card split-of-time">
      <h2>
        Where the time went {time.workers > 1 && <span class="muted">over {time.workers} workers</span>}
        {link && <a href={link}>See the files</a>}
      </h2>
      <div class="note">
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
        {hints.map(hint => (
          <p class="hint">{printableLine(hint)}</p>
        ))}
      </div>
    </section>
  );
}

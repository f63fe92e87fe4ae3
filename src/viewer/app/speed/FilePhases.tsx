import {plural} from '../../../base/text';
import {FILE_PHASES} from '../../../model/testFile';
import {fileDurationMs} from '../../../model/time';
import {fileLabel, formatDuration} from '../../../wording/format';
import {largestFirst, phaseSharesOf} from '../../../model/phaseShares';
import {printableLine} from '../../../wording/plainText';
import {PHASE_MEANINGS, PhaseBar} from '../../components/TimeSplit';
import type {PageFile, PageRun} from '../data/loadRun';
import {href, type Route} from '../route';
import {testsOf} from '../tests/query';

const MAX_FILES = 15;

/** The slowest files as stacked bars, by their whole time or by one phase. */
export function FilePhases({run, route}: {run: PageRun; route: Route}) {
  const phases = FILE_PHASES.filter(phase => run.headline.time.phases[phase] !== null);
  const sortPhase = phases.find(phase => phase === route.sort);
  const durationOf = (file: PageFile): number =>
    sortPhase ? (file.timing?.phases[sortPhase] ?? 0) : fileDurationMs(file);
  const slowest = [...run.files].sort((a, b) => durationOf(b) - durationOf(a)).slice(0, MAX_FILES);
  const longestMs = Math.max(1, ...slowest.map(fileDurationMs));
  return (
    <section class="card ranking file-phases">
      <div class="heading toolbar">
        <h2>Slowest files</h2>
        {phases.length > 0 && (
          <nav class="chips" aria-label="Sort by phase">
            {[undefined, ...phases].map(phase => (
              <a
                class="chip"
                href={href({view: 'speed', sort: phase})}
                aria-current={phase === sortPhase}
                title={phase && PHASE_MEANINGS[phase]}
              >
                {phase && <i class={`swatch phase-${phase}`} />} {phase ?? 'whole'}
              </a>
            ))}
          </nav>
        )}
      </div>
      <ol>
        {slowest.map(file => {
          const shares = phaseSharesOf(file.timing?.phases ?? {tests: fileDurationMs(file)});
          const [largestPhase] = file.timing ? largestFirst(shares) : [];
          return (
            <li>
              <a href={href(testsOf(file))} title={printableLine(fileLabel(file))}>
                <span class="label">
                  {printableLine(fileLabel(file))}{' '}
                  <span class="path">
                    {largestPhase
                      ? `${largestPhase.label} ${largestPhase.pct}%`
                      : plural(file.tests.length, 'test')}
                  </span>
                </span>
                <span class="amount">{formatDuration(durationOf(file))}</span>
                <span class="track">
                  <PhaseBar shares={shares} width={fileDurationMs(file) / longestMs} />
                </span>
              </a>
            </li>
          );
        })}
      </ol>
    </section>
  );
}

import {plural} from '../../../base/text';
import {FILE_PHASES, type FilePhase} from '../../../model/testFile';
import {fileMs, ownPhasesOf} from '../../../model/time';
import {fileLabel, formatDuration} from '../../../wording/format';
import {
  describeFileTime,
  ownPhaseSharesOf,
  PHASE_LABELS,
  phaseSharesOf,
  type PhaseShare,
} from '../../../wording/phaseShares';
import {printableLine} from '../../../wording/plainText';
import {RankedLabel} from '../../components/Ranking';
import {PHASE_MEANINGS, PhaseBar} from '../../components/TimeSplit';
import type {PageFile, PageRun} from '../data/loadRun';
import {testsOf} from '../data/subjectIds';
import {href, type Route} from '../route';
import {useCutList} from '../useCutList';

const FILES_IN_VIEW = 15;

const ownPhaseMs = ({timing}: PageFile, phase: FilePhase): number =>
  (timing && ownPhasesOf(timing)[phase]) ?? 0;

/** The slowest files as stacked bars, by their whole time or by one phase. */
export function FilePhases({run, route}: {run: PageRun; route: Route}) {
  const phases = FILE_PHASES.filter(phase => run.time.phases[phase] !== null);
  const runShares = phaseSharesOf(run.time);
  const labelOf = (phase: FilePhase): string =>
    runShares.find(share => share.phase === phase)?.label ?? PHASE_LABELS[phase];
  const sortPhase = phases.find(phase => phase === route.sort);
  const durationOf = (file: PageFile): number => (sortPhase ? ownPhaseMs(file, sortPhase) : fileMs(file));
  const sorted = run.files.filter(file => !file.reused).sort((a, b) => durationOf(b) - durationOf(a));
  const [slowest, showMore] = useCutList('slowest files', sorted, FILES_IN_VIEW);
  const longestMs = Math.max(1, ...slowest.slice(0, 1).map(durationOf));
  const sharesOf = (file: PageFile): PhaseShare[] => {
    if (file.timing && !sortPhase) return ownPhaseSharesOf(file.timing);
    const phase = sortPhase ?? 'tests';
    return [{phase, label: labelOf(phase), ms: durationOf(file), pct: 100}];
  };
  if (sorted.length === 0) return null;
  return (
    <section class="card ranking file-phases" tabIndex={-1}>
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
                {phase && <i class={`swatch phase-${phase}`} />} {phase ? labelOf(phase) : 'all phases'}
              </a>
            ))}
          </nav>
        )}
      </div>
      <ol>
        {slowest.map(file => (
          <li>
            <a href={href(testsOf(file))} title={printableLine(fileLabel(file))}>
              <RankedLabel
                label={fileLabel(file)}
                isPath
                detail={file.timing ? describeFileTime(file.timing) : plural(file.tests.length, 'test')}
              />
              <span class="amount">{formatDuration(durationOf(file))}</span>
              <span class="track">
                <PhaseBar shares={sharesOf(file)} width={durationOf(file) / longestMs} />
              </span>
            </a>
          </li>
        ))}
      </ol>
      {showMore}
    </section>
  );
}

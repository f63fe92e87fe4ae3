import {sumOf} from '../../../base/numbers';
import {formatCount, plural} from '../../../base/text';
import {fileMs} from '../../../model/time';
import {formatDuration} from '../../../wording/format';
import {SectionView} from '../../components/SectionView';
import {isSlow, type PageRun} from '../data/loadRun';
import {useEnhancements} from '../enhancements';
import {href, type Route} from '../route';
import {FilePhases} from './FilePhases';
import {HeapSizes} from './HeapSizes';
import {Histogram} from './Histogram';
import {SlowImports} from './SlowImports';
import {TestRanking} from './TestRanking';
import {Timeline} from './Timeline';

export function SpeedView({run, route}: {run: PageRun; route: Route}) {
  const {summary, time, slowThresholdMs} = run;
  const files = run.files.filter(file => !file.reused);
  const reused = run.files.flatMap(file => file.reused ?? []);
  const {linkTo} = useEnhancements(run);
  const tests = files.flatMap(file => file.tests.filter(test => test.durationMs !== null));
  if (run.files.length === 0) return <p class="card empty">No tests ran.</p>;
  const durations = tests.map(test => test.durationMs ?? 0);
  const figures = {
    'Wall time, after globalSetup': time.wallMs,
    'All files together': sumOf(files, fileMs),
    ...(tests.length > 0 && {'Average test': sumOf(durations, Number) / durations.length}),
  };
  return (
    <>
      {reused.length > 0 && (
        <p class="news">
          These figures are of the {plural(files.length, 'test file')} that ran. They leave out{' '}
          <a href={href({view: 'tests', q: 'status:reused'})}>{plural(reused.length, 'reused file')}</a>,
          which took {formatDuration(sumOf(reused, ({ms}) => ms))} earlier.
        </p>
      )}
      {summary.sections
        .filter(({id}) => id === 'timeSplit' || id === 'hints')
        .map(section => (
          <SectionView section={section} linkTo={linkTo} />
        ))}
      <div class="tiles counts">
        {Object.entries(figures).map(([label, ms]) => (
          <p class="tile">
            <span class="muted">{label}</span> <strong>{formatDuration(ms)}</strong>
          </p>
        ))}
        <a
          class="tile"
          href={href({view: 'tests', q: reused.length > 0 ? 'status:slow -status:reused' : 'status:slow'})}
        >
          <span class="muted">Tests over {formatDuration(slowThresholdMs)}</span>{' '}
          <strong>{formatCount(tests.filter(test => isSlow(run, test)).length)}</strong>
        </a>
      </div>
      <FilePhases run={run} route={route} />
      <SlowImports slowImports={run.slowImports} />
      <Timeline run={run} />
      <div class="columns">
        <TestRanking run={run} tests={tests} />
        {tests.length > 0 && <Histogram durations={durations} thresholdMs={slowThresholdMs} />}
        <HeapSizes files={files} />
      </div>
    </>
  );
}

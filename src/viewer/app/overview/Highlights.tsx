import {useMemo} from 'preact/hooks';
import {wholeMs} from '../../../model/time';
import {fileLabel, formatDuration} from '../../../wording/format';
import {isSlow, type PageRun} from '../data/loadRun';
import {useCoverage} from '../files/coveredFiles';
import {MostUncovered} from '../files/MostUncovered';
import {Ranking} from '../Ranking';
import {TestRanking, testsOf} from '../speed/Rankings';

const MAX_ROWS = 5;

/** What deserves a look even when nothing failed. */
export function Highlights({run}: {run: PageRun}) {
  const coverage = useCoverage(run);
  const tests = useMemo(
    () =>
      run.files.flatMap(file =>
        file.tests.filter(test => test.history ?? (test.outcome === 'flaky' || isSlow(run, test))),
      ),
    [run],
  );
  return (
    <div class="columns">
      <TestRanking
        title={run.historyRuns ? 'Unstable tests' : 'Flaky tests'}
        tests={tests.filter(test => test.outcome === 'flaky' || test.history?.unstable)}
        most={MAX_ROWS}
        run={run}
      />
      {coverage && <MostUncovered files={coverage.files} most={MAX_ROWS} />}
      <TestRanking
        title={`Tests over ${formatDuration(run.slowThresholdMs)}`}
        tests={tests.filter(test => isSlow(run, test))}
        most={MAX_ROWS}
        run={run}
      />
      <TestRanking
        title="Slower than usual"
        tests={tests.filter(test => test.history?.usualMs)}
        most={MAX_ROWS}
        run={run}
      />
      <Ranking
        title="Slowest files"
        items={[...run.files]
          .sort((a, b) => wholeMs(b) - wholeMs(a))
          .slice(0, MAX_ROWS)
          .map(file => ({
            label: fileLabel(file),
            amount: wholeMs(file),
            amountText: formatDuration(wholeMs(file)),
            link: testsOf(file),
          }))}
      />
    </div>
  );
}

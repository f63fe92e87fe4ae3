import {useMemo} from 'preact/hooks';
import {fileOwnMs} from '../../../model/time';
import {fileLabel, formatDuration} from '../../../wording/format';
import {isSlow, type PageRun} from '../data/loadRun';
import {useCoverage} from '../files/coveredFiles';
import {MostUncovered} from '../files/MostUncovered';
import {Ranking} from '../Ranking';
import {TestRanking} from '../speed/TestRanking';
import {testsOf} from '../tests/query';

const MAX_ROWS = 5;

/** Short rankings of what deserves a look even when nothing failed: flaky tests, slow tests and uncovered files. */
export function Highlights({run}: {run: PageRun}) {
  const coverage = useCoverage(run);
  const notableTests = useMemo(
    () =>
      run.files.flatMap(file =>
        // On the page, a test has a `history` only if its result changed, or it is unstable or slower than usual.
        file.tests.filter(test => test.history ?? (test.outcome === 'flaky' || isSlow(run, test))),
      ),
    [run],
  );
  const slowestFiles = [...run.files].sort((a, b) => fileOwnMs(b) - fileOwnMs(a)).slice(0, MAX_ROWS);
  return (
    <div class="columns">
      <TestRanking
        title={run.historyRuns ? 'Unstable tests' : 'Flaky tests'}
        tests={notableTests.filter(test => test.outcome === 'flaky' || test.history?.unstable)}
        limit={MAX_ROWS}
        run={run}
      />
      {coverage && <MostUncovered files={coverage.files} limit={MAX_ROWS} />}
      <TestRanking
        title={`Tests over ${formatDuration(run.slowThresholdMs)}`}
        tests={notableTests.filter(test => isSlow(run, test))}
        limit={MAX_ROWS}
        run={run}
      />
      <TestRanking
        title="Slower than usual"
        tests={notableTests.filter(test => test.history?.usualMs)}
        limit={MAX_ROWS}
        run={run}
      />
      <Ranking
        title="Slowest files"
        items={slowestFiles.map(file => ({
          label: fileLabel(file),
          amount: fileOwnMs(file),
          amountText: formatDuration(fileOwnMs(file)),
          link: testsOf(file),
        }))}
      />
    </div>
  );
}

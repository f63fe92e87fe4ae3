import {fileLabel, formatDuration, testLabel} from '../../../wording/format';
import {isSlow, type PageRun, type PageTest} from '../data/loadRun';
import {idOf} from '../data/subjectIds';
import {Ranking} from '../Ranking';
import {href} from '../route';

const TESTS_IN_VIEW = 15;

export function TestRanking({run, tests}: {run: PageRun; tests: PageTest[]}) {
  return (
    <Ranking
      title="Slowest tests"
      entries={tests.toSorted((a, b) => (b.durationMs ?? 0) - (a.durationMs ?? 0))}
      inView={TESTS_IN_VIEW}
      itemOf={test => ({
        label: testLabel(test),
        detail: fileLabel(test.file),
        amount: test.durationMs ?? 0,
        amountText: formatDuration(test.durationMs ?? 0),
        href: href({view: 'tests', test: idOf({file: test.file, test})}),
        isSlow: isSlow(run, test),
      })}
    />
  );
}

import {fileLabel, formatDuration, testLabel} from '../../../wording/format';
import {Ranking} from '../../components/Ranking';
import {idOf, isSlow, type PageRun, type PageTest} from '../data/loadRun';
import {href} from '../route';

/** Lists the slowest of the given tests. */
export function TestRanking({
  run,
  title,
  tests,
  limit,
}: {
  run: PageRun;
  title: string;
  tests: PageTest[];
  limit: number;
}) {
  const slowest = [...tests].sort((a, b) => (b.durationMs ?? 0) - (a.durationMs ?? 0)).slice(0, limit);
  return (
    <Ranking
      title={title}
      items={slowest.map(test => ({
        label: testLabel(test),
        detail: fileLabel(test.file),
        amount: test.durationMs ?? 0,
        amountText: formatDuration(test.durationMs ?? 0),
        href: href({view: 'tests', test: idOf({file: test.file, test})}),
        isSlow: isSlow(run, test),
      }))}
    />
  );
}

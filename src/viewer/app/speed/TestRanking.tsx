import {fileLabel, formatDuration, testLabel} from '../../../wording/format';
import {idOf, isSlow, type PageFile, type PageRun, type PageTest} from '../data/loadRun';
import {Ranking} from '../Ranking';
import type {Route} from '../route';
import {fieldToken} from '../tests/query';

export const testsOf = (file: PageFile): Route => ({view: 'tests', q: fieldToken('file', file.path)});

export function TestRanking({
  run,
  title,
  tests,
  most,
}: {
  run: PageRun;
  title: string;
  tests: PageTest[];
  most: number;
}) {
  const slowest = [...tests].sort((a, b) => (b.durationMs ?? 0) - (a.durationMs ?? 0)).slice(0, most);
  return (
    <Ranking
      title={title}
      items={slowest.map(test => ({
        label: testLabel(test),
        detail: fileLabel(test.file),
        amount: test.durationMs ?? 0,
        amountText: formatDuration(test.durationMs ?? 0),
        link: {view: 'tests', test: idOf({file: test.file, test})},
        stressed: isSlow(run, test),
      }))}
    />
  );
}

import type {TestHistory} from '../history/RunHistory';
import type {TestCase, TestFile} from '../model/testFile';
import type {Report} from '../report/Report';
import {historyLabelsOf, type HistoryLabel} from './historyLabels';
import type {Headline} from './Summary';

function countLabels(
  histories: Iterable<readonly [TestCase | TestFile, TestHistory | undefined]>,
): Record<HistoryLabel, number> {
  const counts = {new: 0, 'still-failing': 0, fixed: 0, added: 0, unstable: 0};
  for (const [subject, history] of histories) {
    if (!history?.change && !history?.unstable) continue;
    for (const label of historyLabelsOf(history, {isFile: 'tests' in subject})) counts[label]++;
  }
  return counts;
}

export function headlineOf(report: Report): Headline {
  const {title, success, reasons, noTestsRan, partialReason, counts, run, history} = report;
  const {branch, commit, ciUrl} = run.origin;
  return {
    title,
    success,
    reasons,
    noTestsRan,
    isIncomplete: run.incomplete.length > 0,
    partialReason,
    counts,
    historyCounts: history && countLabels(history.byTestOrFile),
    quarantinedHistoryCounts:
      history &&
      countLabels(
        report.quarantined.flatMap(({test}) =>
          test ? [[test, history.byTestOrFile.get(test)] as const] : [],
        ),
      ),
    startTime: run.startTime,
    endTime: run.endTime,
    origin: {branch, commit, ciUrl},
    seed: run.seed,
  };
}

import {groupBy} from '../../../base/records';
import {RESULT_LETTERS, type HistoryRun} from '../../../history/RunHistory';
import {shortCommit} from '../../../wording/format';
import {useBlock} from '../data/blocks';
import type {PageRun, Subject} from '../data/loadRun';

const OUTCOME_BY_LETTER = new Map(
  Object.entries(RESULT_LETTERS).map(([outcome, letter]) => [letter as string, outcome]),
);
const OUTCOME_LABELS: Record<string, string> = {
  passed: 'passed',
  failed: 'failed',
  flaky: 'passed on a retry',
  notRun: 'did not run',
};

export function runLabel({startTime, commit}: Pick<HistoryRun, 'startTime' | 'commit'>): string {
  // This gives the time in UTC to the minute, such as "2024-01-31 12:00".
  const dateAndTime = new Date(startTime).toISOString().slice(0, 16).replace('T', ' ');
  return commit ? `${dateAndTime} ${shortCommit(commit)}` : dateAndTime;
}

/** Shows a test's outcome in each run of the history as a small bar. The last bar is this run. */
export function HistoryStrip({run, subject: {file, test}}: {run: PageRun; subject: Subject}) {
  const strips = useBlock<string[]>(file.strips);
  // A strip is a string with one result letter for each run. The file's strip comes before those of its tests.
  const strip = strips?.[test ? test.position + 1 : 0] ?? '';
  if (strip.length < 2) return null;
  const outcomes = [...strip].map(letter => OUTCOME_BY_LETTER.get(letter) ?? 'notRun');
  const tally = [...groupBy(outcomes, outcome => outcome)]
    .map(([outcome, occurrences]) => `${OUTCOME_LABELS[outcome]} ${occurrences.length}`)
    .join(', ');
  return (
    <p class="meta">
      <span class="strip" aria-hidden="true">
        {outcomes.map((outcome, i) => {
          const historyRun = run.historyRuns?.[i];
          return (
            <i class={outcome} title={historyRun && `${runLabel(historyRun)}: ${OUTCOME_LABELS[outcome]}`} />
          );
        })}
      </span>
      <span class="muted">
        Last {strip.length} runs: {tally}
      </span>
    </p>
  );
}

import {groupBy} from '../../../base/records';
import {RESULT_LETTERS, type HistoryRun} from '../../../model/history';
import {shortCommit} from '../../../wording/describeHistory';
import {useBlock} from '../data/blocks';
import type {PageRun, Subject} from '../data/loadRun';

const OUTCOMES = new Map(Object.entries(RESULT_LETTERS).map(([outcome, mark]) => [mark as string, outcome]));
const WORDS: Record<string, string> = {
  passed: 'passed',
  failed: 'failed',
  flaky: 'passed on a retry',
  notRun: 'did not run',
};

export const runLabel = ({startTime, commit}: HistoryRun): string =>
  `${new Date(startTime).toISOString().slice(0, 16).replace('T', ' ')}${commit ? ` ${shortCommit(commit)}` : ''}`;

/** One mark for each kept run, this one last. */
export function HistoryStrip({run, subject: {file, test}}: {run: PageRun; subject: Subject}) {
  const strip = useBlock<string[]>(file.strips)?.[test ? test.position + 1 : 0] ?? '';
  if (strip.length < 2) return null;
  const outcomes = [...strip].map(mark => OUTCOMES.get(mark) ?? 'notRun');
  const tally = [...groupBy(outcomes, outcome => outcome)]
    .map(([outcome, own]) => `${WORDS[outcome]} ${own.length}`)
    .join(', ');
  return (
    <p class="meta">
      <span class="strip" aria-hidden="true">
        {outcomes.map((outcome, i) => {
          const past = run.historyRuns?.[i];
          return <i class={outcome} title={past && `${runLabel(past)}: ${WORDS[outcome]}`} />;
        })}
      </span>
      <span class="muted">
        Last {strip.length} runs: {tally}
      </span>
    </p>
  );
}

// The words for what the history says. The counts, the notes beside failures and the page's filters all come from here.
import {formatCount, plural} from '../base/text';
import type {TestHistory} from '../history/RunHistory';
import {commitSpan, text, type Text} from '../wording/text';

export const HISTORY_LABELS = ['new', 'still-failing', 'fixed', 'added', 'unstable'] as const;
export type HistoryLabel = (typeof HISTORY_LABELS)[number];

export interface HistoryNote {
  label: HistoryLabel;
  text: Text;
}

/** Both are absent without a history. */
export interface HistoryCounts {
  /** How many tests and suites have each label. */
  historyCounts?: Record<HistoryLabel, number>;
  /** How many of those are quarantined failures. */
  quarantinedHistoryCounts?: Record<HistoryLabel, number>;
}

type History = Omit<TestHistory, 'strip'>;

const LABELS_BY_CHANGE = {
  newFailure: 'new',
  stillFailing: 'still-failing',
  fixed: 'fixed',
  added: 'added',
} as const;

/** `isFile` is for the history of whether a test file could run. */
export function historyLabelsOf(history?: History, {isFile = false} = {}): HistoryLabel[] {
  // That an unstable test has changed its result is no news, but that it has stopped passing is.
  if (history?.unstable) return history.since ? ['unstable', 'still-failing'] : ['unstable'];
  // The tests of an added file are counted, so the file itself is not.
  if (!history?.change || (isFile && history.change === 'added')) return [];
  return [LABELS_BY_CHANGE[history.change]];
}

function describeLabel(label: HistoryLabel, {failures, runs, since}: History): Text {
  if (label === 'unstable' && failures > 0) {
    return text`unstable: failed ${formatCount(failures)} of ${plural(runs, 'run')}`;
  }
  if (label !== 'still-failing' || !since) return [label];
  const duration = plural(since.runs, 'run');
  return since.commit
    ? text`failing since ${commitSpan(since.commit)}, ${duration}`
    : text`failing for ${duration}`;
}

/** The notes beside a test, such as "new" or "failing since 4f2a91c, 6 runs". */
export function historyNotesOf(history?: History, {isFile = false} = {}): HistoryNote[] {
  if (!history) return [];
  return historyLabelsOf(history, {isFile}).map(label => ({label, text: describeLabel(label, history)}));
}

/** For example "1 new failure, 2 fixed". The text is empty if there is nothing to report. */
export function describeHistoryCounts({historyCounts, quarantinedHistoryCounts}: HistoryCounts): string {
  const phrases = HISTORY_LABELS.flatMap(label => {
    const [count, quarantined] = [historyCounts?.[label], quarantinedHistoryCounts?.[label]];
    if (!count) return [];
    const phrase =
      label === 'new' ? plural(count, 'new failure') : `${formatCount(count)} ${label.replace('-', ' ')}`;
    if (!quarantined) return phrase;
    return `${phrase} (${quarantined < count ? `${formatCount(quarantined)} ` : ''}quarantined)`;
  });
  return phrases.join(', ');
}

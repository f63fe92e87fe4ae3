import type {HistoryLabel, HistoryNote} from '../../summary/historyLabels';
import {printableLine} from '../../wording/plainText';
import {asString} from '../../wording/text';

const STATUS_CLASSES: Record<HistoryLabel, string> = {
  new: 'failed',
  'still-failing': 'skipped',
  unstable: 'flaky',
  fixed: 'passed',
  added: '',
};

export const HistoryBadges = ({notes}: {notes: HistoryNote[]}) => (
  <>
    {notes.map(({label, text}) => (
      <span class={`badge past ${STATUS_CLASSES[label]}`}>{printableLine(asString(text))}</span>
    ))}
  </>
);

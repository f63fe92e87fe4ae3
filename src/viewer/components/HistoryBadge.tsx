import {describeHistory} from '../../wording/describeHistory';
import type {PageTestHistory} from '../pageData';

/** What the history says about a failure: new, failing since, or unstable. */
export function HistoryBadge({history}: {history?: PageTestHistory}) {
  const text = describeHistory(history);
  if (!text) return null;
  let statusClass = 'skipped';
  if (text === 'new') statusClass = 'failed';
  else if (history?.unstable) statusClass = 'flaky';
  return <span class={`badge past ${statusClass}`}>{text}</span>;
}

import {describeHistory} from '../../wording/describeHistory';
import type {PageTestHistory} from '../pageData';

/** What the history says about a failure: new, failing since, or unstable. */
export function HistoryBadge({past}: {past?: PageTestHistory}) {
  const text = describeHistory(past);
  return text ? (
    <span class={`badge past ${text === 'new' ? 'failed' : past?.unstable ? 'flaky' : 'skipped'}`}>
      {text}
    </span>
  ) : null;
}

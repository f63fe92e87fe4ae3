import {formatCount, plural} from '../../base/text';
import type {Failure} from '../../failures/Failure';
import type {FailureGroup} from '../../failures/groupFailures';
import {
  formatLocation,
  locationElsewhere,
  locationInTestFile,
  locationOf,
  pointToShow,
} from '../../failures/locateFailure';
import {otherMessagesOf} from '../../failures/otherMessages';
import type {Run} from '../../model/run';
import {fileLabel, testLabel} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import {ErrorView} from '../components/ErrorView';
import {HistoryBadge} from '../components/HistoryBadge';
import {OtherMessagesView} from '../components/OtherMessagesView';
import {StatusIcon} from '../components/StatusIcon';

const MAX_GROUPS = 20;
const MAX_TESTS_PER_GROUP = 20;
const MAX_MESSAGE_LINES = 100;

function FailureTitle({failure}: {failure: Failure}) {
  const {file, test} = failure;
  const testFile = fileLabel({...file, path: formatLocation(locationInTestFile(failure))});
  const elsewhere = locationElsewhere(failure);
  return (
    <h3>
      <StatusIcon status="failed" />{' '}
      <span>{test ? printableLine(testLabel(test)) : 'Suite failed to run'}</span>{' '}
      <span class="path">
        {printableLine(elsewhere ? `${testFile}, at ${formatLocation(elsewhere)}` : testFile)}
      </span>
      {failure.history && ' '}
      <HistoryBadge history={failure.history} />
    </h3>
  );
}

function FailureErrors({run, failure}: {run: Run; failure: Failure}) {
  const hasSource = (path: string): boolean => run.sources.has(path);
  return (
    <>
      {failure.errors.map((error, index) => {
        const point = pointToShow(error, index === 0 ? locationOf(failure) : undefined, hasSource);
        const source = point && run.sources.get(point.path);
        return <ErrorView error={error} maxLines={MAX_MESSAGE_LINES} point={point} source={source} />;
      })}
    </>
  );
}

export function StaticFailures({run, failureGroups}: {run: Run; failureGroups: FailureGroup[]}) {
  if (failureGroups.length === 0) return null;
  const groups = failureGroups.slice(0, MAX_GROUPS);
  const leftOut = failureGroups.slice(MAX_GROUPS).flat().length;
  return (
    <section>
      <h2>Failures</h2>
      {groups.map(group => (
        <article class="card failure">
          <header>
            {group.slice(0, MAX_TESTS_PER_GROUP).map(failure => (
              <FailureTitle failure={failure} />
            ))}
            {group.length > MAX_TESTS_PER_GROUP && (
              <p>… and {formatCount(group.length - MAX_TESTS_PER_GROUP)} more with this error.</p>
            )}
          </header>
          <FailureErrors run={run} failure={group[0]} />
          <OtherMessagesView otherMessages={otherMessagesOf(group)} />
        </article>
      ))}
      {leftOut > 0 && (
        <p class="left-out">Left out without scripts: the details of {plural(leftOut, 'more failure')}.</p>
      )}
    </section>
  );
}

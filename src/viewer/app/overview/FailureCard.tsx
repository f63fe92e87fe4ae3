import {formatCount} from '../../../base/text';
import {fileLabel} from '../../../wording/format';
import {printableLine} from '../../../wording/plainText';
import {OtherMessagesView} from '../../components/OtherMessagesView';
import {HistoryBadge} from '../../components/HistoryBadge';
import {StatusIcon} from '../../components/StatusIcon';
import type {FileDetails} from '../../pageData';
import {useBlock} from '../data/blocks';
import {findSubject, idOf, type PageRun, type Subject} from '../data/loadRun';
import {href} from '../route';
import {Errors} from '../tests/Errors';
import {FailureActions} from '../tests/FailureActions';
import {errorsOf, subjectLabel} from '../tests/subject';

const MAX_MESSAGE_LINES = 24;
const TITLES_IN_VIEW = 5;

function Title({subject}: {subject: Subject}) {
  return (
    <h3>
      <StatusIcon status="failed" />{' '}
      <a href={href({view: 'tests', test: idOf(subject)})}>{subjectLabel(subject)}</a>{' '}
      <span class="path">{printableLine(fileLabel(subject.file))}</span>{' '}
      <HistoryBadge history={(subject.test ?? subject.file).history} />
    </h3>
  );
}

/**
 * Shows a group of failures with one cause: the titles of its tests, and the start of the first one's errors. Each title
 * links to the full text.
 */
export function FailureCard({
  run,
  group: {size, ids, differing},
}: {
  run: PageRun;
  group: PageRun['failureGroups'][number];
}) {
  const subjects = ids.flatMap(id => findSubject(run, id) ?? []);
  const [first] = subjects;
  const details = useBlock<FileDetails>(first?.file.details);
  const titles = subjects.map(subject => <Title subject={subject} />);
  return (
    <article class="card failure">
      <header class="heading">
        <div>
          {titles.slice(0, TITLES_IN_VIEW)}
          {size > TITLES_IN_VIEW && (
            <details>
              <summary>{formatCount(size - TITLES_IN_VIEW)} more with this error</summary>
              {titles.slice(TITLES_IN_VIEW)}
              {size > titles.length && (
                <a href={href({view: 'tests', q: 'status:failed'})}>Show all failures</a>
              )}
            </details>
          )}
        </div>
        <FailureActions run={run} subjects={subjects} details={details} />
      </header>
      {first && <Errors run={run} {...errorsOf(first, details)} maxLines={MAX_MESSAGE_LINES} />}
      <OtherMessagesView otherMessages={differing} />
    </article>
  );
}

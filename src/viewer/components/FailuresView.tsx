import {sumOf} from '../../base/numbers';
import {plural} from '../../base/text';
import type {Cause, FailedTest, Failures} from '../../summary/Summary';
import {plainText, printableLine} from '../../wording/plainText';
import {asString, spanLabel, text} from '../../wording/text';
import type {Enhancements} from './Enhancements';
import {ErrorView} from './ErrorView';
import {HistoryBadges} from './HistoryBadges';
import {Pre} from './Pre';
import {StatusIcon} from './StatusIcon';
import {TextView} from './TextView';

const TITLES_IN_VIEW = 5;

type Props = Enhancements & {maxMessageLines: number};

function Title({
  failed: {test, file, elsewhere, history},
  linkTo,
  linkToSuite,
}: Enhancements & {failed: FailedTest}) {
  const label = test ? printableLine(spanLabel(test)) : 'Suite failed to run';
  const href = test ? linkTo?.(test) : linkToSuite?.(file);
  return (
    <h3>
      <StatusIcon status="failed" /> {href ? <a href={href}>{label}</a> : <span>{label}</span>}{' '}
      <span class="path">
        {printableLine(asString(text`${file}${elsewhere && text`, at ${elsewhere}`}`))}
      </span>{' '}
      <HistoryBadges notes={history} />
    </h3>
  );
}

/** The titles of a cause's tests, and the start of the first one's errors. */
function CauseCard({cause, maxMessageLines, ...enhancements}: Props & {cause: Cause}) {
  const {count, tests, details} = cause;
  const titles = tests.map(failed => <Title failed={failed} {...enhancements} />);
  return (
    <article class="card failure">
      <header class="heading">
        <div>
          {titles.slice(0, TITLES_IN_VIEW)}
          {count > TITLES_IN_VIEW && (
            <details>
              <summary>{plural(count - TITLES_IN_VIEW, 'more failure')} with this cause</summary>
              {titles.slice(TITLES_IN_VIEW)}
              {count > titles.length && <LeftOut count={count - titles.length} {...enhancements} />}
            </details>
          )}
        </div>
        {enhancements.causeButtons?.(cause)}
      </header>
      {details?.introduction && (
        <p class="introduction">
          <TextView text={text`${details.introduction}. The first:`} linkTo={enhancements.linkTo} />
        </p>
      )}
      {details?.error.errors.map((error, index) => (
        <ErrorView
          error={error}
          code={index === 0 ? details.error.code : []}
          maxLines={maxMessageLines}
          {...enhancements}
        />
      ))}
      {details && details.otherMessages.length > 0 && (
        <div class="error">
          <strong>The others differ:</strong> <Pre>{details.otherMessages.join('\n')}</Pre>
        </div>
      )}
    </article>
  );
}

function LeftOut({count, linkToMore}: Enhancements & {count: number}) {
  const link = linkToMore?.('failures');
  return (
    <p class="left-out">
      … and {plural(count, 'more failure')}. {link && <a href={link}>Show all failures</a>}
    </p>
  );
}

export function FailuresView({failures, ...props}: Props & {failures: Failures}) {
  const leftOutCount = failures.count - sumOf(failures.causes, cause => cause.count);
  return (
    <section>
      <div class="heading">
        <h2>{plural(failures.count, 'failure')}</h2>
        {props.failuresButtons?.(failures)}
      </div>
      {!props.failuresButtons && (
        <p class="command">
          <code>{plainText(failures.rerunCommand)}</code>
        </p>
      )}
      {failures.rerunNotes.map(note => (
        <p class="muted">{printableLine(note)}</p>
      ))}
      {failures.diagnoseCommand && (
        <p class="muted">
          Diagnose: <code>{printableLine(failures.diagnoseCommand)}</code>
        </p>
      )}
      {failures.causes.map(cause => (
        <CauseCard cause={cause} {...props} />
      ))}
      {leftOutCount > 0 && <LeftOut count={leftOutCount} {...props} />}
    </section>
  );
}

import {capitalize, plural} from '../../base/text';
import {formatDuration} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import {describeVerdict, type Headline} from '../headline';

function RunFacts({startTime, endTime, counts, origin, filter, seed}: Headline) {
  // The slices below take the date, and the hours and minutes, from a text such as 2024-01-31T12:00:00.000Z.
  const started = new Date(startTime).toISOString();
  return (
    <ul class="facts">
      <li>
        {plural(counts.suites, 'test file')} in <strong>{formatDuration(endTime - startTime)}</strong>
      </li>
      <li>
        <time dateTime={started}>{`${started.slice(0, 10)} ${started.slice(11, 16)} UTC`}</time>
      </li>
      {origin.branch && <li>{printableLine(origin.branch)}</li>}
      {origin.commit && (
        <li>
          <code title={printableLine(origin.commit)}>{printableLine(origin.commit.slice(0, 8))}</code>
        </li>
      )}
      {origin.ciUrl && /^https?:\/\//.test(origin.ciUrl) && (
        <li>
          <a href={origin.ciUrl} rel="noreferrer">
            CI run
          </a>
        </li>
      )}
      {seed !== undefined && <li>Seed {seed}</li>}
      {filter && <li>Selected by {printableLine(filter)}</li>}
    </ul>
  );
}

export function VerdictBanner({headline}: {headline: Headline}) {
  const {success, reasons, noTestsRan, counts, incomplete} = headline;
  const {status, symbol, label} = describeVerdict(headline);
  const skips = counts.skipped + counts.pending;
  const tally = `Tests: ${counts.tests}, Passes: ${counts.passed}, Failures: ${counts.failed}, Skips: ${skips}`;
  return (
    <section class={`verdict ${status}`} aria-label="Verdict">
      <div>
        <h2>
          <span aria-hidden="true">{symbol}</span> {label}
          {incomplete.length > 0 && ' (incomplete)'}
        </h2>
        {!success && (
          <p class="reasons">{`${capitalize(reasons.join(', '))}.${noTestsRan ? ' No tests ran.' : ''}`}</p>
        )}
        <p class="tally">{tally}</p>
        {headline.news.length > 0 && <p class="news">{headline.news.join('. ')}.</p>}
      </div>
      <RunFacts {...headline} />
    </section>
  );
}

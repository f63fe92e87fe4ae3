import {capitalize, plural} from '../../base/text';
import {describeHistoryCounts} from '../../summary/historyLabels';
import type {Headline} from '../../summary/Summary';
import {formatDuration, shortCommit} from '../../wording/format';
import {printableLine} from '../../wording/plainText';

/** A successful run in which no test ran gets its own label, because "Passed" would mislead. */
export function describeVerdict({success, noTestsRan}: Headline): {
  status: string;
  symbol: string;
  label: string;
} {
  if (!success) return {status: 'failed', symbol: '✕', label: 'Failed'};
  if (noTestsRan) return {status: 'no-tests', symbol: '○', label: 'No tests ran'};
  return {status: 'passed', symbol: '✓', label: 'Passed'};
}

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
          <code title={printableLine(origin.commit)}>{printableLine(shortCommit(origin.commit))}</code>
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
  const {success, reasons, noTestsRan, counts, isIncomplete} = headline;
  const news = describeHistoryCounts(headline.historyCounts);
  const {status, symbol, label} = describeVerdict(headline);
  const skips = counts.skipped + counts.pending;
  const tally = `Tests: ${counts.tests}, Passes: ${counts.passed}, Failures: ${counts.failed}, Skips: ${skips}`;
  return (
    <section class={`verdict ${status}`} aria-label="Verdict">
      <div>
        <h2>
          <span aria-hidden="true">{symbol}</span> {label}
          {isIncomplete && ' (incomplete)'}
        </h2>
        {!success && (
          <p class="reasons">{`${capitalize(reasons.join(', '))}.${noTestsRan ? ' No tests ran.' : ''}`}</p>
        )}
        <p class="tally">{tally}</p>
        {news && <p class="news">{news}.</p>}
      </div>
      <RunFacts {...headline} />
    </section>
  );
}

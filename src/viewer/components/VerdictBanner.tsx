import {capitalize, formatCount, plural} from '../../base/text';
import {describeHistoryCounts} from '../../summary/historyLabels';
import {describeSetAside, describeVerdict, type Headline} from '../../summary/Summary';
import {formatDuration, shortCommit} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import {STATUS_SYMBOLS} from './StatusIcon';

function RunFacts({startTime, endTime, counts, origin, seed}: Headline) {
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
    </ul>
  );
}

export function VerdictBanner({headline}: {headline: Headline}) {
  const {success, reasons, noTestsRan, counts, partialReason} = headline;
  const news = describeHistoryCounts(headline);
  const {status, label} = describeVerdict(headline);
  const skips = counts.skipped + counts.pending;
  const suites =
    counts.brokenSuites > 0 ? `, Suites that failed to run: ${formatCount(counts.brokenSuites)}` : '';
  // These labels, and their numbers without commas, are fixed, because scripts look for them.
  const tally = `Tests: ${counts.tests}, Passes: ${counts.passed}, Failures: ${counts.failed}, Skips: ${skips}`;
  return (
    <section class={`verdict ${status}`} aria-label="Verdict">
      <div>
        <h2>
          <span aria-hidden="true">{STATUS_SYMBOLS[status]}</span> {label}
        </h2>
        {!success && (
          <p class="reasons">{`${capitalize(reasons.join(', '))}.${noTestsRan ? ' No tests ran.' : ''}`}</p>
        )}
        {partialReason && <p class="news">Partial run: {printableLine(partialReason)}.</p>}
        {counts.quarantined > 0 && <p class="news">{describeSetAside(counts)}.</p>}
        <p class="tally">{tally + suites}</p>
        {news && <p class="news">{news}.</p>}
      </div>
      <RunFacts {...headline} />
    </section>
  );
}

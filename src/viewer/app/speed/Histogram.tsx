import {formatCount} from '../../../base/text';
import {formatDuration} from '../../../wording/format';

const EDGES_MS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 30_000];

// A bucket with very few tests still gets a column that can be seen.
const MIN_COLUMN_SHARE = 0.02;

const edgeLabel = (ms: number): string => (ms < 1000 ? `${ms}ms` : `${ms / 1000}s`);

/**
 * Each bucket holds the durations up to its upper edge. The slow threshold is an edge too, so that no bucket has both
 * slow and other tests.
 */
function countBuckets(
  durations: number[],
  thresholdMs: number,
): {label: string; count: number; slow: boolean}[] {
  const longestMs = durations.reduce((a, b) => Math.max(a, b), 0);
  const edges = [...new Set([...EDGES_MS, thresholdMs])]
    .sort((a, b) => a - b)
    .filter(edge => edge <= thresholdMs || edge < longestMs);
  const buckets = [...edges, Infinity].map((edge, i) => ({
    label: edge === Infinity ? `>${edgeLabel(edges[i - 1] ?? 0)}` : `≤${edgeLabel(edge)}`,
    edge,
    count: 0,
    slow: edge > thresholdMs,
  }));
  for (const duration of durations) {
    const bucket = buckets.find(({edge}) => duration <= edge);
    if (bucket) bucket.count++;
  }
  return buckets;
}

export function Histogram({durations, thresholdMs}: {durations: number[]; thresholdMs: number}) {
  const buckets = countBuckets(durations, thresholdMs);
  const largestCount = Math.max(1, ...buckets.map(({count}) => count));
  const firstSlow = buckets.find(({slow}) => slow);
  return (
    <section class="card">
      <h2>Tests by duration</h2>
      <ol class="histogram" aria-label="Tests by duration">
        {buckets.map(bucket => (
          <li class={bucket === firstSlow ? 'threshold' : undefined}>
            {bucket === firstSlow && <span class="marker">slow: over {formatDuration(thresholdMs)}</span>}
            <span class="count">{bucket.count > 0 && formatCount(bucket.count)}</span>
            <span
              class={bucket.slow ? 'column slow' : 'column'}
              style={{'--share': bucket.count && Math.max(MIN_COLUMN_SHARE, bucket.count / largestCount)}}
            />
            <span class="edge">{bucket.label}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}

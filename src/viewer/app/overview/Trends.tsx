import {formatCount} from '../../../base/text';
import type {HistoryRun} from '../../../history/RunHistory';
import {formatDuration} from '../../../wording/format';
import {runLabel} from '../tests/HistoryStrip';

// These are in the units of the SVG's viewBox, which is stretched to fit its tile.
const WIDTH = 300;
const HEIGHT = 48;
const MARGIN = 4;

interface TrendProps {
  title: string;
  runs: HistoryRun[];
  valueOf: (run: HistoryRun) => number | undefined;
  format: (value: number) => string;
}

function Trend({title, runs, valueOf, format}: TrendProps) {
  const points = runs.flatMap(run => {
    const value = valueOf(run);
    return value === undefined ? [] : {run, value};
  });
  const last = points.at(-1);
  if (!last || points.length < 2) return null;
  const values = points.map(({value}) => value);
  const low = Math.min(...values);
  const high = Math.max(...values);
  const x = (i: number): number => MARGIN + ((WIDTH - 2 * MARGIN) * i) / (points.length - 1);
  const y = (value: number): number => {
    const share = high > low ? (value - low) / (high - low) : 0.5;
    return HEIGHT - MARGIN - (HEIGHT - 2 * MARGIN) * share;
  };
  const range = high > low ? `${format(low)} to ${format(high)}` : 'the same';
  return (
    <div class="tile trend">
      <span class="muted">{title}</span> <strong>{format(last.value)}</strong>{' '}
      <span class="muted">
        {range} in {points.length} runs
      </span>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
        <polyline points={values.map((value, i) => `${x(i)},${y(value)}`).join(' ')} />
        {points.map(({run, value}, i) => (
          <path d={`M${x(i)},${y(value)}h0`}>
            <title>{`${runLabel(run)}: ${format(value)}`}</title>
          </path>
        ))}
      </svg>
    </div>
  );
}

/** Charts of the runs in the history. Filtered and incomplete runs are left out: their figures are not comparable. */
export function Trends({runs = []}: {runs?: HistoryRun[]}) {
  const wholeRuns = runs.filter(run => run.whole);
  if (wholeRuns.length < 2) return null;
  return (
    <section class="trends" aria-label="Trends">
      <Trend title="Failures" runs={wholeRuns} valueOf={run => run.failures} format={formatCount} />
      <Trend title="Time" runs={wholeRuns} valueOf={run => run.wallMs} format={formatDuration} />
      <Trend
        title="Line coverage"
        runs={wholeRuns}
        valueOf={run => run.coverage?.lines}
        format={pct => `${pct}%`}
      />
    </section>
  );
}

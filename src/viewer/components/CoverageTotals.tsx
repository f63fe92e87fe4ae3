import {capitalize} from '../../base/text';
import {METRICS, type CoverageSummary} from '../../model/coverage';
import {Meter} from './Meter';

export function CoverageTotals({
  summary,
  approximateBranches,
}: {
  summary: CoverageSummary;
  approximateBranches: boolean;
}) {
  return (
    <dl class="tiles">
      {METRICS.map(metric => {
        const {pct, covered, total} = summary[metric];
        return (
          <div class="tile">
            <dt>
              {capitalize(metric)}
              {metric === 'branches' && approximateBranches && ' (approximate)'}
            </dt>
            <dd>
              <strong>{`${pct}%`}</strong> <span class="muted">{`${covered}/${total}`}</span>
              <Meter pct={pct} />
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

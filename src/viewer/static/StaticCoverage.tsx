import {capitalize, plural} from '../../base/text';
import {METRICS, type CoverageSummaries} from '../../model/coverage';
import {formatTotals} from '../../wording/format';
import {pathSpan} from '../../wording/text';
import {Table} from '../components/ItemsView';

const MAX_COVERED_FILES = 200;

/** Stands in for the application's Coverage view. */
export function StaticCoverage({
  coverage,
  approximateBranches,
}: {
  coverage: CoverageSummaries;
  approximateBranches: boolean;
}) {
  const files = [...coverage.files].sort(([, a], [, b]) => a.lines.pct - b.lines.pct);
  const headings = METRICS.map(
    metric => capitalize(metric) + (metric === 'branches' && approximateBranches ? ' (approximate)' : ''),
  );
  const rows = files.slice(0, MAX_COVERED_FILES).map(([path, summary]) => ({
    subject: [pathSpan({path})],
    cells: METRICS.map(metric => formatTotals(summary[metric])),
  }));
  return (
    <section>
      <h2>Coverage by file</h2>
      <div class="card">
        <Table columns={['File', ...headings]} items={rows} />
      </div>
      {files.length > rows.length && (
        <p class="left-out">
          Left out without scripts: {plural(files.length - rows.length, 'better covered file')}.
        </p>
      )}
    </section>
  );
}

import {capitalize, formatCount, plural} from '../../base/text';
import {METRICS} from '../../model/coverage';
import type {Report} from '../../report/Report';
import {fileLabel, formatDuration, formatTotals, testLabel} from '../../wording/format';
import {printableLine} from '../../wording/plainText';

const MAX_SLOW_TESTS = 20;
const MAX_COVERED_FILES = 200;

interface TableProps {
  title: string;
  columns: string[];
  rows: string[][];
  leftOut?: string;
}

function Table({title, columns, rows, leftOut}: TableProps) {
  return (
    <section>
      <h2>{title}</h2>
      <table class="card">
        <thead>
          <tr>
            {columns.map(column => (
              <th scope="col">{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(row => (
            <tr>
              {row.map(cell => (
                <td>{printableLine(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {leftOut && <p class="left-out">Left out without scripts: {leftOut}.</p>}
    </section>
  );
}

export function StaticSlowTests({report: {slowTests, slowThresholdMs}}: {report: Report}) {
  if (slowTests.length === 0) return null;
  return (
    <Table
      title={`Slow tests (over ${formatCount(slowThresholdMs)}ms)`}
      columns={['Test', 'File', 'Time']}
      rows={slowTests
        .slice(0, MAX_SLOW_TESTS)
        .map(({file, test}) => [testLabel(test), fileLabel(file), formatDuration(test.durationMs ?? 0)])}
      leftOut={
        slowTests.length > MAX_SLOW_TESTS
          ? plural(slowTests.length - MAX_SLOW_TESTS, 'more slow test')
          : undefined
      }
    />
  );
}

export function StaticCoverage({report: {coverage, run}}: {report: Report}) {
  if (!coverage?.files.size) return null;
  const files = [...coverage.files].sort(([, a], [, b]) => a.lines.pct - b.lines.pct);
  const approximate = run.coverage?.approximateBranches ? ' (approximate)' : '';
  return (
    <Table
      title="Coverage by file"
      columns={[
        'File',
        ...METRICS.map(metric => capitalize(metric) + (metric === 'branches' ? approximate : '')),
      ]}
      rows={files
        .slice(0, MAX_COVERED_FILES)
        .map(([path, summary]) => [path, ...METRICS.map(metric => formatTotals(summary[metric]))])}
      leftOut={
        files.length > MAX_COVERED_FILES
          ? plural(files.length - MAX_COVERED_FILES, 'better covered file')
          : undefined
      }
    />
  );
}

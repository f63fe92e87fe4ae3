import {useState} from 'preact/hooks';
import {formatCount} from '../../../base/text';
import type {SlowImport} from '../../../hints/slowestImports';
import {formatDuration} from '../../../wording/format';
import {printableLine} from '../../../wording/plainText';
import {pathSpan, spanLabel} from '../../../wording/text';
import {useCutList} from '../useCutList';

const ROWS_IN_VIEW = 15;
const COLUMNS = [
  {figure: 'totalMs', label: 'With imports', format: formatDuration},
  {figure: 'selfMs', label: 'Own time', format: formatDuration},
  {figure: 'transformMs', label: 'Of that, transform', format: formatDuration},
  {figure: 'testFiles', label: 'Test files', format: formatCount},
] as const;

export function SlowImports({slowImports = []}: {slowImports?: SlowImport[]}) {
  const [sortFigure, setSortFigure] = useState<(typeof COLUMNS)[number]['figure']>('totalMs');
  const sorted = [...slowImports].sort((a, b) => b[sortFigure] - a[sortFigure]);
  const [shown, showMore] = useCutList('slowest imports', sorted, ROWS_IN_VIEW);
  if (sorted.length === 0) return null;
  return (
    <section class="card imports" tabIndex={-1}>
      <h2>Slowest imports</h2>
      <p class="note muted">
        Times are summed over all test files. Under each module are the imports that most often lead to it.
      </p>
      <div class="scrolls">
        <table>
          <thead>
            <tr>
              <th scope="col">Module</th>
              {COLUMNS.map(({figure, label}) => (
                <th scope="col" aria-sort={figure === sortFigure ? 'descending' : undefined}>
                  <button type="button" onClick={() => setSortFigure(figure)}>
                    {label}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(slowImport => (
              <tr>
                <td>
                  <code>{printableLine(slowImport.path)}</code>
                  <p class="path">
                    {printableLine(slowImport.chain.map(step => spanLabel(pathSpan(step))).join(' → '))}
                  </p>
                </td>
                {COLUMNS.map(({figure, label, format}) => (
                  <td data-label={label}>{format(slowImport[figure])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {showMore}
    </section>
  );
}

import {plural} from '../../base/text';
import {totalLoss, type FileCoverageChange} from '../../history/RunHistory';
import {
  COVERAGE_CHANGE_COLUMNS,
  coverageChangeCells,
  hasUneditedLoss,
  NOT_EDITED_EXPLANATION,
} from '../../wording/describeCoverageChanges';
import {shortCommit} from '../../wording/describeHistory';
import type {Headline} from '../headline';
import {SourceLink, type LinkToSource} from './SourceLink';

const ROWS_IN_VIEW = 10;

function Table({files, linkTo}: {files: FileCoverageChange[]; linkTo?: LinkToSource}) {
  return (
    <div class="scrolls">
      <table>
        <thead>
          <tr>
            {['File', ...COVERAGE_CHANGE_COLUMNS].map(column => (
              <th scope="col">{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {files.map(file => (
            <tr class={totalLoss(file) > 0 ? 'loss' : undefined}>
              <td>
                <SourceLink label={file.path} href={file.after ? linkTo?.(file.path) : undefined} />
              </td>
              {coverageChangeCells(file).map(cell => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function CoverageChangesTable({
  changes,
  linkTo,
}: {
  changes: Headline['coverageChanges'];
  linkTo?: LinkToSource;
}) {
  if (!changes) return null;
  const {commit, files, fileCount} = changes;
  return (
    <section class="card changes" aria-label="Coverage changes">
      <header>
        <h2>Coverage against {shortCommit(commit)}</h2>{' '}
        {hasUneditedLoss(files) && <span class="muted">{NOT_EDITED_EXPLANATION}</span>}
      </header>
      <Table files={files.slice(0, ROWS_IN_VIEW)} linkTo={linkTo} />
      {fileCount > ROWS_IN_VIEW && (
        <details>
          <summary class="muted">{plural(fileCount - ROWS_IN_VIEW, 'more file')}</summary>
          <Table files={files.slice(ROWS_IN_VIEW)} linkTo={linkTo} />
          {fileCount > files.length && (
            <p class="muted">The JSON report lists all {plural(fileCount, 'file')}.</p>
          )}
        </details>
      )}
    </section>
  );
}

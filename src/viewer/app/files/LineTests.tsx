import {formatCount, plural} from '../../../base/text';
import {testFilesOf, hasLines, nearestTestFiles, recordsOfLine} from '../../../model/coverageByTestFile';
import {rerunCommand} from '../../../failures/rerunCommand';
import {fileLabel} from '../../../wording/format';
import {CopyButton} from '../CopyButton';
import type {PageFile, PageRun} from '../data/loadRun';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {LinkList, type Link} from '../LinkList';
import {href} from '../route';
import {fieldToken, testsOf} from '../tests/query';

const NEAREST_TITLES = {
  function: 'Nearest: these ran its function',
  file: 'Nearest: these ran other code of this file',
  import: 'Nearest: these only loaded this file',
};

const linksTo = (files: PageFile[]): Link[] =>
  files.map(file => ({label: fileLabel(file), route: testsOf(file)}));
const inReportOrder = (files: PageFile[]): PageFile[] => files.sort((a, b) => a.position - b.position);

function explainNoTestFiles(isFileLoaded: boolean, isGap?: boolean): string {
  if (!isFileLoaded) return 'No test file is known to load this file.';
  return isGap ? 'No test file ran it.' : 'No statement starts on this line.';
}

interface Props {
  run: PageRun;
  path: string;
  /** Without a line, the card is about the whole file. */
  line?: number;
  /** The line, or a branch or function on it, never ran. */
  isGap?: boolean;
}

/** Lists the test files that cover a line. If `isGap` is set, it also lists those where a new test would fit best. */
export function LineTests({run, path, line, isGap}: Props) {
  const coverageByTestFile = useCoverageByTestFile(run);
  if (!coverageByTestFile) return null;
  const records = coverageByTestFile.recordsBySource.get(path) ?? [];
  const knowsLines = hasLines(records);
  const shownLine = knowsLines ? line : undefined;
  const coveringRecords = shownLine ? recordsOfLine(records, shownLine) : records;
  const callers = inReportOrder(testFilesOf(coveringRecords.filter(record => record.called)));
  const loaders = inReportOrder(testFilesOf(coveringRecords.filter(record => !record.called)));
  const nearest = line && isGap ? nearestTestFiles(records, path, line) : undefined;
  const filesToRun = coveringRecords.length > 0 ? testFilesOf(coveringRecords) : (nearest?.files ?? []);
  const subject = shownLine ? `line ${shownLine}` : 'this file';
  return (
    <section class="card line-tests" aria-label="Test files" tabIndex={0}>
      <h2 aria-live="polite">Who covers {subject}</h2>
      <div class="note">
        {coveringRecords.length === 0 && <p>{explainNoTestFiles(records.length > 0, isGap)}</p>}
        <LinkList title={`${plural(callers.length, 'test file')} ran it`} links={linksTo(callers)} />
        <LinkList
          title={`${formatCount(loaders.length)} only loaded the module`}
          links={linksTo(loaders)}
          folded={callers.length > 0}
        />
        {nearest && <LinkList title={NEAREST_TITLES[nearest.ran]} links={linksTo(nearest.files)} />}
        {filesToRun.length > 0 && (
          <div class="actions">
            <CopyButton
              label="Copy command to run them"
              text={() =>
                rerunCommand(
                  filesToRun.map(file => ({file})),
                  run.rerun,
                )
              }
            />
            {coveringRecords.length > 0 && (
              <a
                href={href({
                  view: 'tests',
                  q: fieldToken('covers', shownLine ? `${path}:${shownLine}` : path),
                })}
              >
                Show their tests
              </a>
            )}
          </div>
        )}
        {!line && knowsLines && records.length > 0 && (
          <p class="muted">Choose a line to see who covers it.</p>
        )}
        {!knowsLines && (
          <p class="muted">
            Only whole files are known here: the coverage is V8's, or the run is past the limit for lines.
          </p>
        )}
        {coverageByTestFile.isPartial && (
          <p class="muted">Some inputs do not say which test file ran what, so others may cover it too.</p>
        )}
      </div>
    </section>
  );
}

import {formatCount, plural} from '../../../base/text';
import {filesOf, hasLines, nearestTo, recordsOfLine} from '../../../model/coverageByTestFile';
import {rerunCommand} from '../../../failures/rerunCommand';
import {fileLabel} from '../../../wording/format';
import {CopyButton} from '../CopyButton';
import type {PageFile, PageRun} from '../data/loadRun';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {LinkList, type Link} from '../LinkList';
import {href} from '../route';
import {testsOf} from '../speed/Rankings';
import {fieldToken} from '../tests/query';

const NEAREST_TITLES = {
  function: 'Nearest: these ran its function',
  file: 'Nearest: these ran other code of this file',
  import: 'Nearest: these only loaded this file',
};

const linksTo = (files: PageFile[]): Link[] =>
  files.map(file => ({label: fileLabel(file), route: testsOf(file)}));
const inOrder = (files: PageFile[]): PageFile[] => files.sort((a, b) => a.position - b.position);

interface Props {
  run: PageRun;
  path: string;
  /** Without one, the whole file. */
  line?: number;
  /** The line, or a branch or function on it, never ran. */
  isGap?: boolean;
}

/** Who covers a line, and where a test for a gap would go. */
export function LineTests({run, path, line, isGap}: Props) {
  const reach = useCoverageByTestFile(run);
  if (!reach) return null;
  const traces = reach.traces.get(path) ?? [];
  const knowsLines = hasLines(traces);
  const shownLine = knowsLines ? line : undefined;
  const ran = shownLine ? recordsOfLine(traces, shownLine) : traces;
  const callers = inOrder(filesOf(ran.filter(trace => trace.called)));
  const loaders = inOrder(filesOf(ran.filter(trace => !trace.called)));
  const nearest = line && isGap ? nearestTo(traces, path, line) : undefined;
  const toRun = ran.length > 0 ? filesOf(ran) : (nearest?.files ?? []);
  const subject = shownLine ? `line ${shownLine}` : 'this file';
  return (
    <section class="card line-tests" aria-label="Test files" tabIndex={0}>
      <h2 aria-live="polite">Who covers {subject}</h2>
      <div class="note">
        {ran.length === 0 && (
          <p>
            {traces.length === 0
              ? 'No test file is known to load this file.'
              : isGap
                ? 'No test file ran it.'
                : 'No statement starts on this line.'}
          </p>
        )}
        <LinkList title={`${plural(callers.length, 'test file')} ran it`} links={linksTo(callers)} />
        <LinkList
          title={`${formatCount(loaders.length)} only loaded the module`}
          links={linksTo(loaders)}
          folded={callers.length > 0}
        />
        {nearest && <LinkList title={NEAREST_TITLES[nearest.ran]} links={linksTo(nearest.files)} />}
        {toRun.length > 0 && (
          <div class="actions">
            <CopyButton
              label="Copy command to run them"
              text={() =>
                rerunCommand(
                  toRun.map(file => ({file})),
                  run.rerun,
                )
              }
            />
            {ran.length > 0 && (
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
        {!line && knowsLines && traces.length > 0 && <p class="muted">Choose a line to see who covers it.</p>}
        {!knowsLines && (
          <p class="muted">
            Only whole files are known here: the coverage is V8's, or the run is past the limit for lines.
          </p>
        )}
        {reach.isPartial && (
          <p class="muted">Some inputs do not say which test file ran what, so others may cover it too.</p>
        )}
      </div>
    </section>
  );
}

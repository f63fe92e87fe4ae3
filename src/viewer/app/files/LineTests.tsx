import {formatCount, plural} from '../../../base/text';
import {hasLines, nearestTestFiles, testFilesOf} from '../../../model/coverageByTestFile';
import {rerunCommand} from '../../../failures/rerunCommand';
import {fileLabel} from '../../../wording/format';
import {CopyButton} from '../CopyButton';
import type {PageFile, PageRun} from '../data/loadRun';
import {testsOf} from '../data/subjectIds';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {LinkList, type Link} from '../LinkList';
import {href} from '../route';
import {fieldToken} from '../tests/query';
import {answerFor, groupCoveringFiles, type LineAnswer} from './whoCovers';

const NEAREST_TITLES = {
  function: 'Nearest: these ran its function',
  file: 'Nearest: these ran other code of this file',
  import: 'Nearest: these only loaded this file',
};

const linksTo = (files: PageFile[]): Link[] =>
  files.map(file => ({label: fileLabel(file), route: testsOf(file)}));

const PART_NAMES = {statement: 'statement', arm: 'branch', function: 'function'};

/** What the listed test files ran, and a note where that is not simply the line. */
function explain(
  {ran, ranOnlyAround, owners, isDeletion, isIgnored}: LineAnswer,
  line: number,
): {what?: string; note?: string} {
  if (isIgnored) {
    return {note: 'It is not known who ran this line, because an istanbul ignore comment may cover it.'};
  }
  const owner = owners?.inner[0] ?? owners?.statement;
  const what = `the ${owner ? PART_NAMES[owner.kind] : 'module'}`;
  const isOnLine = owner?.lines[0] === line && !isDeletion;
  if (ran.length === 0) {
    // SWC puts an export's getter there, which a call from within the module does not use.
    if (owner?.kind === 'function' && owner.ran) {
      return {
        note: 'The function was called, but its callers did not run the statement that coverage has here.',
      };
    }
    // Coverage does not show what stands before a callback or a branch on its line, as in a chain of calls.
    const isOnlyInnerMissed = ranOnlyAround.length > 0 || (isOnLine && owner.kind !== 'statement');
    return {note: `No test file ran ${isOnlyInnerMissed ? `${what} on this line` : 'it'}.`};
  }
  if (isOnLine) return {};
  const subject = isDeletion ? 'Code was deleted above this line' : 'No counter starts on this line';
  return {
    what,
    note: owner ? `${subject}, in ${what} that starts on line ${owner.lines[0]}.` : `${subject}.`,
  };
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
  const source = coverageByTestFile.sources.get(path) ?? {records: [], outline: []};
  const {records} = source;
  const knowsLines = hasLines(records);
  const shownLine = knowsLines ? line : undefined;
  const answer = answerFor(source, shownLine);
  const {what = 'it', note} =
    records.length === 0
      ? {note: 'No test file is known to load this file.'}
      : shownLine
        ? explain(answer, shownLine)
        : {};
  const {all, failing, callers, loaders} = groupCoveringFiles(answer.ran, {
    isAboutLine: Boolean(shownLine),
    isInFunction: answer.isInFunction,
  });
  const around = testFilesOf(answer.ranOnlyAround).sort((a, b) => a.position - b.position);
  const innerName = PART_NAMES[answer.owners?.inner[0]?.kind ?? 'statement'];
  const hasBrokenSuite = failing.some(file => file.tests.length === 0);
  const nearest = line && isGap && !hasBrokenSuite ? nearestTestFiles(records, path, line) : undefined;
  const filesToRun = all.length > 0 ? all : (nearest?.files ?? []);
  const subject = shownLine ? `line ${shownLine}` : 'this file';
  return (
    <section class="card line-tests" aria-label="Test files" tabIndex={0}>
      <h2 aria-live="polite">Who covers {subject}</h2>
      <div class="note">
        {note && <p>{note}</p>}
        <LinkList
          title={`${plural(failing.length, 'failing test file')} ran ${what}`}
          links={linksTo(failing)}
        />
        <LinkList
          title={`${plural(callers.length, failing.length > 0 ? 'passing test file' : 'test file')} ran ${what}`}
          links={linksTo(callers)}
        />
        <LinkList
          title={`${formatCount(loaders.length)} only loaded the module`}
          links={linksTo(loaders)}
          folded={callers.length + failing.length > 0}
        />
        <LinkList
          title={`${formatCount(around.length)} ran only the code around the ${innerName}`}
          links={linksTo(around)}
          folded={all.length > 0 || nearest !== undefined}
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
            {answer.ran.length > 0 && (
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
        {hasBrokenSuite && (
          <p class="muted">A suite that fails to run leaves no coverage. Only its stack shows what it ran.</p>
        )}
        {coverageByTestFile.isPartial && (
          <p class="muted">Some inputs do not say which test file ran what, so others may cover it too.</p>
        )}
      </div>
    </section>
  );
}

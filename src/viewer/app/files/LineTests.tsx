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

const INNER_NAMES = {statement: 'code', arm: 'branch', function: 'function'};

/** Says what the listed test files ran, where that is not simply the line. */
function explain(
  {ran, ranOnlyAround, owners, isDeletion, isIgnored}: LineAnswer,
  line: number,
): string | undefined {
  if (isIgnored) return 'It is not known who ran this line, because an istanbul ignore comment may cover it.';
  const owner = owners?.inner[0] ?? owners?.statement;
  if (ran.length === 0) {
    // Coverage does not show what stands before a callback on its line, as in a chain of calls.
    const isOnlyInnerMissed =
      owner &&
      (ranOnlyAround.length > 0 || (owners?.inner[0]?.lines[0] === line && owner.kind === 'function'));
    return `No test file ran ${isOnlyInnerMissed ? `the ${INNER_NAMES[owner.kind]} on this line` : 'it'}.`;
  }
  const subject = isDeletion ? 'Code was deleted above this line. It' : 'This line';
  if (!owner) return `${subject} is outside all statements and functions, so it counts with the module.`;
  const [first] = owner.lines;
  if (first === line && !isDeletion) return undefined;
  return `${subject} counts with the ${INNER_NAMES[owner.kind]} that starts on line ${first}.`;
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
  const explanation =
    records.length === 0
      ? 'No test file is known to load this file.'
      : shownLine && explain(answer, shownLine);
  const {all, failing, callers, loaders} = groupCoveringFiles(answer.ran, {
    isAboutLine: Boolean(shownLine),
    isInFunction: answer.isInFunction,
  });
  const around = testFilesOf(answer.ranOnlyAround).sort((a, b) => a.position - b.position);
  const innerName = INNER_NAMES[answer.owners?.inner[0]?.kind ?? 'statement'];
  const hasBrokenSuite = failing.some(file => file.tests.length === 0);
  const nearest = line && isGap && !hasBrokenSuite ? nearestTestFiles(records, path, line) : undefined;
  const filesToRun = all.length > 0 ? all : (nearest?.files ?? []);
  const subject = shownLine ? `line ${shownLine}` : 'this file';
  return (
    <section class="card line-tests" aria-label="Test files" tabIndex={0}>
      <h2 aria-live="polite">Who covers {subject}</h2>
      <div class="note">
        {explanation && <p>{explanation}</p>}
        <LinkList title={`${plural(failing.length, 'failing test file')} ran it`} links={linksTo(failing)} />
        <LinkList
          title={`${plural(callers.length, failing.length > 0 ? 'passing test file' : 'test file')} ran it`}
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

import {useEffect, useMemo} from 'preact/hooks';
import {formatCount, plural} from '../../../base/text';
import {printable} from '../../../wording/plainText';
import type {FileGaps} from '../../pageData';
import type {PageRun} from '../data/loadRun';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {go, href, type Route} from '../route';
import {useShortcuts} from '../useShortcuts';
import {WindowedList} from '../WindowedList';
import {annotate, gapLinesOf, hasGap} from './annotate';
import {highlightLines, styleLine} from './highlight';
import {LineTests} from './LineTests';

const LINE_HEIGHT_PX = 20;
const MAX_LINE_CHARS = 1000;

const formatHits = (hits: number): string =>
  hits < 100_000 ? formatCount(hits) : `${Math.round(hits / 1000)}k`;

function classOfHits(hits?: number): string {
  if (hits === undefined) return '';
  return hits === 0 ? ' failed' : ' passed';
}

function Legend({hasChanges}: {hasChanges: boolean}) {
  return (
    <p class="legend muted">
      <strong>Key</strong> <span class="missed">never ran</span> <span class="untaken">branch not taken</span>{' '}
      <span>
        <i>n</i>× times run
      </span>{' '}
      <span>
        <i>n</i>/<i>m</i> branches taken
      </span>
      {hasChanges && <span class="changed">+ changed</span>}
    </p>
  );
}

interface GapButtonProps {
  label: string;
  shortcut: string;
  disabled: boolean;
  onClick: () => void;
}

function GapButton({label, shortcut, disabled, onClick}: GapButtonProps) {
  return (
    <button type="button" class="button" disabled={disabled} aria-keyshortcuts={shortcut} onClick={onClick}>
      {label} <kbd aria-hidden="true">{shortcut}</kbd>
    </button>
  );
}

interface Props {
  run: PageRun;
  source: string;
  /** The hit counts and the gaps, which are the code that never ran. Absent for a file without coverage. */
  gaps?: FileGaps;
  route: Route;
  /** The first changed line that is not covered. */
  firstChange?: number;
}

const NO_GAPS: FileGaps = {
  lineHits: [],
  missed: [],
  untaken: [],
  partialBranches: [],
};

export function SourceLines({run, source, gaps, route, firstChange}: Props) {
  const lines = useMemo(() => highlightLines(source, route.file ?? ''), [source]);
  const byLine = useMemo(() => annotate(gaps ?? NO_GAPS, lines.length), [gaps, lines]);
  const gapLines = useMemo(
    () => gapLinesOf(gaps ?? NO_GAPS).filter(line => line <= lines.length),
    [gaps, lines],
  );
  const coverageByTestFile = useCoverageByTestFile(run);
  const recorded = coverageByTestFile?.sources.get(route.file ?? '');
  const changedLines = useMemo(
    () => new Set(gaps?.changedLines ?? recorded?.changes?.changedLines),
    [gaps, recorded],
  );
  const deletedAt = useMemo(
    () => new Set(recorded?.changes?.deletedAt.map(line => Math.min(line, lines.length))),
    [recorded],
  );
  const chosenLine = Math.min(lines.length, Math.floor(Number(route.line)) || 0);

  // Until the user chooses a line, the first uncovered change or else the first gap is shown. 0 means no line.
  const shownLine = chosenLine || (firstChange ?? gapLines[0] ?? 0);
  const notes = byLine.get(shownLine);
  const isGap = notes && hasGap(notes);
  const jumpTo = (line?: number): void => {
    if (line) go({...route, line: String(line)}, {replace: chosenLine > 0});
  };
  const goToNextGap = (): void => jumpTo(gapLines.find(line => line > shownLine) ?? gapLines[0]);
  const goToPreviousGap = (): void => jumpTo(gapLines.findLast(line => line < shownLine) ?? gapLines.at(-1));
  useShortcuts({n: goToNextGap, p: goToPreviousGap});
  // On a long line, the gap may lie beyond the right edge.
  useEffect(() => {
    const gap = document.querySelector('.code-line.current :is(.missed, .untaken, .arm-note)');
    (gap ?? document.querySelector('.code-line.current .number'))?.scrollIntoView({
      block: 'nearest',
      inline: 'nearest',
    });
  }, [shownLine]);
  const hasTestFiles = Boolean(run.coverageByTestFile && (gaps ?? recorded));
  const gapNumber = gapLines.indexOf(shownLine) + 1;

  const onLineClick = (line: number): void => {
    const isSelectingText = getSelection()?.isCollapsed === false;
    if (!isSelectingText) jumpTo(line);
  };
  const renderLine = (index: number, tabIndex: number) => {
    const line = index + 1;
    const {hits, branches, uncovered = []} = byLine.get(line) ?? {};
    return (
      <div
        class={`code-line${classOfHits(hits)}${line === shownLine ? ' current' : ''}${deletedAt.has(line) ? ' deleted-above' : ''}`}
        onClick={() => onLineClick(line)}
      >
        <a
          class="number"
          tabIndex={tabIndex}
          href={href({...route, line: String(line)})}
          aria-label={`Line ${line}`}
          aria-current={line === chosenLine}
          onClick={event => event.stopPropagation()}
        >
          {line}
        </a>
        {changedLines.size > 0 && (
          <span
            class={changedLines.has(line) ? 'change changed' : 'change'}
            title={changedLines.has(line) ? 'Changed' : undefined}
          >
            {changedLines.has(line) && '+'}
          </span>
        )}
        <span class="hits">{hits !== undefined && `${formatHits(hits)}×`}</span>
        <span
          class="arms"
          title={branches && `${branches.taken} of ${plural(branches.arms, 'branch', 'branches')} taken`}
        >
          {branches && `${branches.taken}/${branches.arms}`}
        </span>
        <code>
          {styleLine(lines[index] ?? [], uncovered, MAX_LINE_CHARS).map(({text, classes}) => (
            <span class={classes}>{printable(text)}</span>
          ))}
        </code>
        {branches?.note && <span class="arm-note">{branches.note}</span>}
        {deletedAt.has(line) && <span class="deletion-note">code was deleted above</span>}
      </div>
    );
  };
  return (
    <div class={hasTestFiles ? 'split with-tests' : 'split single'}>
      <section class="card list source" aria-label="Source">
        {gaps && (
          <div class="heading toolbar">
            <Legend hasChanges={changedLines.size > 0} />
            <div class="actions">
              <span class="muted">
                {gapNumber > 0 && `${formatCount(gapNumber)} of `}
                {plural(gapLines.length, 'gap')}
              </span>
              <GapButton
                label="Previous"
                shortcut="p"
                disabled={gapLines.length === 0}
                onClick={goToPreviousGap}
              />
              <GapButton
                label="Next gap"
                shortcut="n"
                disabled={gapLines.length === 0}
                onClick={goToNextGap}
              />
            </div>
          </div>
        )}
        <WindowedList
          label="Lines"
          count={lines.length}
          rowHeightPx={LINE_HEIGHT_PX}
          renderRow={renderLine}
          contentKey={`source ${route.file}`}
          autoFocus
          reveal={shownLine - 1}
          // On a phone, the list gets shorter when the test files appear below it.
          revealKey={`${shownLine} ${Boolean(coverageByTestFile)}`}
        />
      </section>
      {hasTestFiles && (
        <LineTests run={run} path={route.file ?? ''} line={shownLine || undefined} isGap={isGap} />
      )}
    </div>
  );
}

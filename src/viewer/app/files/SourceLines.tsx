import {useMemo} from 'preact/hooks';
import {formatCount, plural} from '../../../base/text';
import {printable} from '../../../wording/plainText';
import type {FileGaps} from '../../pageData';
import type {PageRun} from '../data/loadRun';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {go, href, type Route} from '../route';
import {useShortcuts} from '../useShortcuts';
import {WindowedList} from '../WindowedList';
import {annotate} from './annotate';
import {highlightLines, paint} from './highlight';
import {LineTests} from './LineTests';

const LINE_HEIGHT_PX = 20;
const MAX_LINE_CHARS = 1000;

const formatHits = (hits: number): string =>
  hits < 100_000 ? formatCount(hits) : `${Math.round(hits / 1000)}k`;

interface Props {
  run: PageRun;
  source: string;
  /** Absent for a file without coverage. */
  gaps?: FileGaps;
  route: Route;
  /** The first changed line that is not covered. */
  firstChange?: number;
}

const NO_GAPS: FileGaps = {
  lineHits: [],
  missed: [],
  untaken: [],
  missedFunctionLines: [],
  partialBranches: [],
};

export function SourceLines({run, source, gaps, route, firstChange}: Props) {
  const lines = useMemo(() => highlightLines(source, route.file ?? ''), [source]);
  const {byLine, gapLines} = useMemo(() => annotate(gaps ?? NO_GAPS, lines.length), [gaps, lines]);
  const changed = useMemo(() => new Set(gaps?.changedLines), [gaps]);
  const current = Math.min(lines.length, Math.floor(Number(route.line)) || 0);

  // Until the reader chooses a line, the first gap is in view.
  const shown = current || (firstChange ?? gapLines[0] ?? 0);
  const reach = useCoverageByTestFile(run, gaps !== undefined);
  const notes = byLine.get(shown);
  const isGap = notes && (notes.hits === 0 || notes.branches !== undefined || notes.stretches.length > 0);
  const jumpTo = (line?: number): void => {
    if (line) go({...route, line: String(line)}, {replace: current > 0});
  };
  const next = (): void => jumpTo(gapLines.find(line => line > current) ?? gapLines[0]);
  const previous = (): void => jumpTo(gapLines.findLast(line => line < current) ?? gapLines.at(-1));
  useShortcuts({n: next, p: previous});

  const renderLine = (index: number, tabIndex: number) => {
    const line = index + 1;
    const {hits, branches, stretches = []} = byLine.get(line) ?? {};
    const state = hits === undefined ? '' : hits === 0 ? ' failed' : ' passed';
    return (
      <div
        class={`code-line${state}${line === shown ? ' current' : ''}`}
        onClick={() => getSelection()?.isCollapsed !== false && jumpTo(line)}
      >
        <a
          class="number"
          tabIndex={tabIndex}
          href={href({...route, line: String(line)})}
          aria-label={`Line ${line}`}
          aria-current={line === current}
          onClick={event => event.stopPropagation()}
        >
          {line}
        </a>
        {changed.size > 0 && (
          <span
            class={changed.has(line) ? 'change changed' : 'change'}
            title={changed.has(line) ? 'Changed' : undefined}
          >
            {changed.has(line) && '+'}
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
          {paint(lines[index] ?? [], stretches, MAX_LINE_CHARS).map(({text, classes}) => (
            <span class={classes}>{printable(text)}</span>
          ))}
        </code>
        {branches?.note && <span class="arm-note">{branches.note}</span>}
      </div>
    );
  };
  return (
    <div class={gaps && run.coverageByTestFile ? 'split with-tests' : 'split single'}>
      <section class="card list source" aria-label="Source">
        {gaps && (
          <div class="heading toolbar">
            <p class="legend muted">
              <strong>Key</strong> <span class="missed">never ran</span>{' '}
              <span class="untaken">branch not taken</span>{' '}
              <span>
                <i>n</i>× times run
              </span>{' '}
              <span>
                <i>n</i>/<i>m</i> branches taken
              </span>
              {changed.size > 0 && <span class="changed">+ changed</span>}
            </p>
            <div class="actions">
              <span class="muted">{plural(gapLines.length, 'gap')}</span>
              <button
                type="button"
                class="button"
                disabled={gapLines.length === 0}
                aria-keyshortcuts="p"
                onClick={previous}
              >
                Previous <kbd aria-hidden="true">p</kbd>
              </button>
              <button
                type="button"
                class="button"
                disabled={gapLines.length === 0}
                aria-keyshortcuts="n"
                onClick={next}
              >
                Next gap <kbd aria-hidden="true">n</kbd>
              </button>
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
          reveal={shown - 1}
          // On a phone, the list gets shorter when the test files appear below it.
          revealKey={`${shown} ${Boolean(reach)}`}
        />
      </section>
      {gaps && <LineTests run={run} path={route.file ?? ''} line={shown || undefined} isGap={isGap} />}
    </div>
  );
}

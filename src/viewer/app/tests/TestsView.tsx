import {useEffect, useMemo, useRef} from 'preact/hooks';
import {plural} from '../../../base/text';
import {printableLine} from '../../../wording/plainText';
import type {PageRun} from '../data/loadRun';
import {findSubject, idOf} from '../data/subjectIds';
import {go, type Route} from '../route';
import {useFolds} from '../useFolds';
import {useShortcuts} from '../useShortcuts';
import {WindowedList} from '../WindowedList';
import {isEmpty, STATUSES} from './query';
import {TestDetail} from './TestDetail';
import {TestFilters} from './TestFilters';
import {
  findNotableTest,
  isFailureRow,
  isSubjectRow,
  testRows,
  type SubjectRow,
  type TestRow,
} from './testRows';
import {FoldRowView, SubjectRowView} from './TestRowView';
import {useSearch} from './useSearch';

const ROW_HEIGHT_PX = 28;
const OPEN_ALL_UP_TO_TESTS = 200;

function whyEmpty({files}: PageRun, {q, suite}: Route): string {
  if (files.length === 0) return 'No tests ran.';
  if (suite && !files.some(file => file.id === suite)) return 'That test file is not in this run.';
  if (!q) return 'There are no tests to list.';
  return `No test matches. The search looks at names and paths; the statuses are ${STATUSES.join(', ')}.`;
}

export function TestsView({run, route}: {run: PageRun; route: Route}) {
  const text = route.q ?? '';
  const {query, matches, note} = useSearch(run, route);
  const listKey = `tests ${route.suite} ${text}`;
  const notable = useMemo(() => findNotableTest(matches), [matches]);
  const [folds, setOpen] = useFolds(listKey);
  const chosen = findSubject(run, route.test);
  // The rows that were opened to show a test stay open after its details are closed.
  const lastChosen = useRef(chosen);
  if (chosen) lastChosen.current = chosen;
  const selected = lastChosen.current;
  const openAll =
    !isEmpty(query) || Boolean(route.suite) || run.summary.headline.counts.tests <= OPEN_ALL_UP_TO_TESTS;
  // The selection affects the rows only when some are closed, so otherwise it must not cause a rebuild.
  const selectionKey = openAll || (selected && idOf(selected));
  const rows = useMemo(() => testRows(matches, {folds, openAll, selected}), [matches, folds, selectionKey]);

  // Until the user chooses a test, the first failure is shown, or else a flaky test or the slowest.
  const firstFailure = rows.find(isFailureRow);
  const isGone = Boolean(route.test) && !chosen;
  const shown = isGone ? undefined : (chosen ?? firstFailure ?? notable);
  const isShown = (row: TestRow): boolean =>
    row.kind === 'subject' && row.file === shown?.file && row.test === shown.test;
  /** Selects the next or previous row for which `accepts` returns true, even if it is inside a closed row. */
  const step = (direction: 'next' | 'previous', accepts: (row: TestRow) => row is SubjectRow): void => {
    const allRows = testRows(matches, {folds: new Map(), openAll: true});
    // If no test is chosen and none has failed, -1 makes "next" start at the first row.
    const position = chosen || firstFailure ? allRows.findIndex(isShown) : -1;
    const row =
      direction === 'next'
        ? allRows.slice(position + 1).find(accepts)
        : allRows.slice(0, Math.max(0, position)).findLast(accepts);
    if (row) go({...route, test: idOf(row)}, {replace: chosen !== undefined});
  };
  useShortcuts({
    j: () => step('next', isSubjectRow),
    k: () => step('previous', isSubjectRow),
    n: () => step('next', isFailureRow),
    p: () => step('previous', isFailureRow),
    Escape: () => go({...route, test: undefined}),
  });

  // A URL that is copied now must name the one test that the search has found.
  useEffect(() => {
    const [only, ...others] = matches.flatMap(({tests}) => tests.slice(0, 2));
    if (text && only && others.length === 0 && !route.test) {
      go({...route, test: idOf({file: only.file, test: only})}, {replace: true});
    }
  }, [matches]);

  const renderRow = (index: number, tabIndex: number) => {
    const row = rows[index];
    if (row?.kind === 'subject') {
      return <SubjectRowView run={run} route={route} row={row} tabIndex={tabIndex} selected={isShown(row)} />;
    }
    return row && <FoldRowView row={row} tabIndex={tabIndex} setOpen={isOpen => setOpen(row.key, isOpen)} />;
  };
  const matchedTestCount = matches.reduce((sum, {tests}) => sum + tests.length, 0);
  let layoutClass = 'split single';
  if (chosen) layoutClass = 'split chosen';
  else if (shown) layoutClass = 'split';
  return (
    <>
      <div class="heading">
        <TestFilters run={run} route={route} query={query} />
        <p class="muted keys">
          <kbd>/</kbd> search · <kbd>j</kbd> <kbd>k</kbd> test · <kbd>n</kbd> <kbd>p</kbd> failure
        </p>
        <p class="muted" role="status">
          {plural(matchedTestCount, 'test')} in {plural(matches.length, 'file')}
          {note && `: ${note}`}
        </p>
      </div>
      {isGone && (
        <p class="notice">
          This run has no test <code>{printableLine(route.test ?? '')}</code>. It was renamed or removed, or
          its file did not run.
        </p>
      )}
      <div class={layoutClass}>
        <div class="card list">
          {rows.length > 0 ? (
            <WindowedList
              label="Tests"
              count={rows.length}
              rowHeightPx={ROW_HEIGHT_PX}
              renderRow={renderRow}
              contentKey={listKey}
              reveal={chosen && rows.findIndex(isShown)}
              revealKey={route.test}
            />
          ) : (
            <p class="empty">{whyEmpty(run, route)}</p>
          )}
        </div>
        {shown && <TestDetail key={idOf(shown)} run={run} route={route} subject={shown} />}
      </div>
    </>
  );
}

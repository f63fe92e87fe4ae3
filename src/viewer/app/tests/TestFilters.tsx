import {useMemo} from 'preact/hooks';
import {sumOf} from '../../../base/numbers';
import {capitalize, formatCount} from '../../../base/text';
import {HISTORY_LABELS} from '../../../summary/historyLabels';
import {printableLine} from '../../../wording/plainText';
import type {PageFile, PageRun} from '../data/loadRun';
import {go, href, type Route} from '../route';
import {fileHasStatus, hasStatus} from './matchFile';
import {withField, type Query} from './query';

const STATUS_ORDER = [
  'broken',
  'failed',
  'flaky',
  'quarantined',
  ...HISTORY_LABELS,
  'slower',
  'slow',
  'reused',
  'passed',
  'skipped',
  'todo',
];

/** How many tests and suites each chip would find. The statuses that find none are left out. */
function countStatuses(run: PageRun, files: PageFile[]): [status: string, count: number][] {
  const countIn = (file: PageFile, status: string): number =>
    sumOf(file.tests, test => Number(hasStatus(run, test, status))) +
    Number(status !== 'failed' && fileHasStatus(file, status));
  return STATUS_ORDER.map((status): [string, number] => [
    status,
    sumOf(files, file => countIn(file, status)),
  ]).filter(([, count]) => count > 0);
}

/** The controls that filter the tests by status and project. They work by editing the text in the search box. */
export function TestFilters({
  run,
  route: {q: text = '', suite},
  query,
}: {
  run: PageRun;
  route: Route;
  query: Query;
}) {
  const {projects} = run;
  const files = useMemo(() => run.files.filter(file => !suite || file.id === suite), [run, suite]);
  const statuses = useMemo(() => countStatuses(run, files), [files]);

  const chip = (label: string, count: number, status?: string) => (
    <a
      class="chip"
      href={href({view: 'tests', suite, q: withField(text, 'status', status)})}
      aria-current={status ? query.status.includes(status) : query.status.length === 0}
    >
      {label} <span class="muted">{formatCount(count)}</span>
    </a>
  );
  return (
    <nav class="chips" aria-label="Filters">
      {chip(
        'All',
        sumOf(files, file => file.tests.length),
      )}
      {statuses.map(([status, count]) =>
        chip(
          status === 'broken' ? 'Suites that failed to run' : capitalize(status.replace('-', ' ')),
          count,
          status,
        ),
      )}
      {suite && (
        <a class="chip" aria-current href={href({view: 'tests', q: text})} title="Show all test files">
          {printableLine(suite)} ✕
        </a>
      )}
      {projects.length > 1 && (
        <select
          class="chip"
          aria-label="Project"
          onChange={event =>
            go({view: 'tests', suite, q: withField(text, 'project', event.currentTarget.value)})
          }
        >
          <option value="">All projects</option>
          {projects.map(project => (
            <option value={project} selected={query.project.includes(project.toLowerCase())}>
              {printableLine(project)}
            </option>
          ))}
        </select>
      )}
    </nav>
  );
}

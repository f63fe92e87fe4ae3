import {useMemo} from 'preact/hooks';
import {capitalize, formatCount} from '../../../base/text';
import {printableLine} from '../../../wording/plainText';
import {isSlow, type PageRun} from '../data/loadRun';
import {go, href} from '../route';
import {hasHistoryStatus, hasStatus} from './matchFile';
import {HISTORY_STATUSES, withField, type Query} from './query';

/** Counts the slow tests, and the tests with each status that comes from the history. `run.headline` has the rest. */
function countHistoryStatusesAndSlow(run: PageRun): Record<string, number> {
  // Few tests can have any of these statuses, so one pass finds them before each status is counted.
  const candidates = run.files.flatMap(file => file.tests.filter(test => test.history ?? isSlow(run, test)));
  const counts: Record<string, number> = {};
  for (const status of [...Object.keys(HISTORY_STATUSES), 'slow']) {
    const tests = candidates.filter(test => hasStatus(run, test, status));
    const brokenFiles = run.files.filter(file => file.broken && hasHistoryStatus(status, file.history));
    counts[status] = tests.length + brokenFiles.length;
  }
  return counts;
}

/** The controls that filter the tests by status and project. They work by editing the text in the search box. */
export function TestFilters({run, text, query}: {run: PageRun; text: string; query: Query}) {
  const {tests, failed, brokenSuites, flaky, passed, skipped, pending} = run.headline.counts;
  const extraCounts = useMemo(() => countHistoryStatusesAndSlow(run), [run]);
  const {projects} = run;
  const statuses = Object.entries({
    broken: brokenSuites,
    failed,
    flaky,
    ...extraCounts,
    passed,
    skipped,
    todo: pending,
  }).filter(([, count]) => count > 0);

  const chip = (label: string, count: number, status?: string) => (
    <a
      class="chip"
      href={href({view: 'tests', q: withField(text, 'status', status)})}
      aria-current={status ? query.status.includes(status) : query.status.length === 0}
    >
      {label} <span class="muted">{formatCount(count)}</span>
    </a>
  );
  return (
    <nav class="chips" aria-label="Filters">
      {chip('All', tests)}
      {statuses.map(([status, count]) =>
        chip(
          status === 'broken' ? 'Suites that failed to run' : capitalize(status.replace('-', ' ')),
          count,
          status,
        ),
      )}
      {projects.length > 1 && (
        <select
          class="chip"
          aria-label="Project"
          onChange={event => go({view: 'tests', q: withField(text, 'project', event.currentTarget.value)})}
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

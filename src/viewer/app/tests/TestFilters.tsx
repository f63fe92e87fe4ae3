import {useMemo} from 'preact/hooks';
import {capitalize, formatCount} from '../../../base/text';
import {printableLine} from '../../../wording/plainText';
import {isSlow, type PageRun} from '../data/loadRun';
import {go, href} from '../route';
import {hasPast, hasStatus, PAST_STATUSES, withField, type Query} from './query';

/** Shortcuts that edit the text in the search box. */
export function TestFilters({run, text, query}: {run: PageRun; text: string; query: Query}) {
  const {tests, failed, brokenSuites, flaky, passed, skipped, pending} = run.headline.counts;
  const counted = useMemo(() => {
    const notable = run.files.flatMap(file => file.tests.filter(test => test.history ?? isSlow(run, test)));
    return Object.fromEntries(
      [...Object.keys(PAST_STATUSES), 'slow'].map(status => [
        status,
        notable.filter(test => hasStatus(run, test, status)).length +
          run.files.filter(file => file.broken && hasPast(status, file.history)).length,
      ]),
    );
  }, [run]);
  const {projects} = run;
  const statuses = Object.entries({
    broken: brokenSuites,
    failed,
    flaky,
    ...counted,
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

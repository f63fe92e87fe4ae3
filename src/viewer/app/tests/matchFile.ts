// Decides which tests of a file match the query in the search box.
import {cached} from '../../../base/records';
import {historyLabelsOf} from '../../../summary/historyLabels';
import type {PageTestHistory} from '../../pageData';
import {isSlow, type PageFile, type PageRun, type PageTest} from '../data/loadRun';
import {parsePlace, type Query} from './query';

const hasHistoryLabel = (status: string, history?: PageTestHistory, isFile = false): boolean =>
  history !== undefined && historyLabelsOf(history, {isFile}).some(label => label === status);

export function hasStatus(run: PageRun, test: PageTest, status: string): boolean {
  if (hasHistoryLabel(status, test.history)) return true;
  if (status === 'slower') return test.history?.usualMs !== undefined;
  if (status === 'reused') return test.file.reused !== undefined;
  if (status === 'slow') return isSlow(run, test);
  if (status === 'passed' && test.outcome === 'flaky') return true;
  if (status === 'skipped' && test.outcome === 'quarantined') return true;
  return test.outcome === (status === 'todo' ? 'pending' : status);
}

export const fileHasStatus = (file: PageFile, status: string): boolean =>
  hasHistoryLabel(status, file.history, true) ||
  (Boolean(file.broken) && (status === 'failed' || status === 'broken'));

/** A field that the query does not use has no values, and lets everything through. */
const isEmptyOrSome = (values: string[], matches: (value: string) => boolean): boolean =>
  values.length === 0 || values.some(matches);

export interface FileMatch {
  tests: PageTest[];
  /** True if the query also matches the row that shows the file's own error or output. */
  fileMatches: boolean;
}

/**
 * The results of the search fields `covers:` and `error:`, whose data is loaded on demand. A set is undefined if the
 * query does not use its field.
 */
export interface DeepMatches {
  covering?: ReadonlySet<PageFile>;
  failing?: ReadonlySet<PageTest | PageFile>;
}

const pathsOf = cached((run: PageRun) => new Set(run.files.map(({path}) => path.toLowerCase())));

/** A value selects the project with exactly that name or, if there is none, every project that starts with it. */
function matchesProject(run: PageRun, project: string, value: string): boolean {
  if (project === value) return true;
  return project.startsWith(value) && !run.projects.some(name => name.toLowerCase() === value);
}

/** A whole path selects that file. Any other value selects every file that has it in its path. */
function matchesPath(run: PageRun, path: string, value: string): boolean {
  const wanted = parsePlace(value).path;
  return pathsOf(run).has(wanted) ? path === wanted : wanted !== '' && path.includes(wanted);
}

export function matchFile(
  run: PageRun,
  file: PageFile,
  query: Query,
  {covering, failing}: DeepMatches,
): FileMatch {
  const path = file.path.toLowerCase();
  const project = file.project?.toLowerCase() ?? '';
  const match: FileMatch = {tests: [], fileMatches: false};
  if (covering?.has(file) === false) return match;
  if (!isEmptyOrSome(query.file, value => matchesPath(run, path, value))) return match;
  if (!isEmptyOrSome(query.project, value => matchesProject(run, project, value))) return match;

  // A word in the path or the project's name matches the whole file. The other words must be in a test's name.
  const words = query.word.filter(word => !matchesPath(run, path, word) && !project.includes(word));
  const isOfFile = (status: string): boolean => fileHasStatus(file, status);
  const hasWantedStatus = isEmptyOrSome(query.status, isOfFile) && !query['-status'].some(isOfFile);
  match.fileMatches = words.length === 0 && failing?.has(file) !== false && hasWantedStatus;
  for (const test of file.tests) {
    if (failing?.has(test) === false) continue;
    if (!isEmptyOrSome(query.status, status => hasStatus(run, test, status))) continue;
    if (query['-status'].some(status => hasStatus(run, test, status))) continue;
    const name = words.length > 0 ? `${test.ancestors.join(' ')} ${test.title}`.toLowerCase() : '';
    if (words.every(word => name.includes(word))) match.tests.push(test);
  }
  return match;
}

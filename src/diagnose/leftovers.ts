// A run may leave data behind, as in a database. Runs before and after that are then not equal.
import {isDeepStrictEqual} from 'node:util';
import type {Diagnosis} from './Diagnosis';
import type {FileRun, Setup} from './Experiments';

/** A result that Jest has given. Only that of a file which ran alone has a `setup`. */
export interface LoggedRun {
  run: FileRun;
  setup?: Setup;
}

const PASSED_WITH_OTHERS =
  'It failed every run alone, but had passed in a run with other files. One of those may leave data behind, or prepare what it needs.';
const NEVER_FIRST =
  'It failed every run, but other files had run before the first. One of those may leave data behind. If it also fails by itself with fresh data, it is broken.';
const CHANGED_AFTER_OTHERS =
  'Its result changed only after a run with other files, tests or settings. That may have left data behind.';

/** Whether the test has failed, for each of its results in this run. */
const failuresOf = ({file, test}: Diagnosis, run: FileRun): boolean[] =>
  run.file === file.file && run.project === file.project
    ? run.tests.flatMap(({name, error}) => (name === test.name ? error !== undefined : []))
    : [];

/** Whether runs with this setup have disagreed, with no other kind of run just before or between them. */
function variesByItself(diagnosis: Diagnosis, equalSetup: Setup, log: readonly LoggedRun[]): boolean {
  let results = new Set<string>();
  let followsOthers = false;
  for (const {run, setup} of log) {
    // Load leaves nothing behind, and those runs take turns with the others.
    const {isStressed, ...rest} = setup ?? {};
    if (!setup || run.file !== diagnosis.file.file || !isDeepStrictEqual(rest, equalSetup)) {
      [results, followsOthers] = [new Set(), true];
      continue;
    }
    const failures = failuresOf(diagnosis, run);
    if (failures.length === 0) continue;
    // The first run after others may meet their data, and clean it up.
    if (!followsOthers && !isStressed) results.add(failures.join());
    followsOthers = false;
    if (results.size > 1) return true;
  }
  return false;
}

/** Why other runs in this `log` keep the verdict from being certain, if they do. */
export function doubtAbout(diagnosis: Diagnosis, log: readonly LoggedRun[]): string | undefined {
  const {verdict, file} = diagnosis;
  if (verdict.kind === 'broken') {
    if (log.some(({run, setup}) => !setup && failuresOf(diagnosis, run).includes(false))) {
      return PASSED_WITH_OTHERS;
    }
    return log[0]?.run.file === file.file ? undefined : NEVER_FIRST;
  }
  if (verdict.kind !== 'random' || verdict.equalRuns.setup.isStressed) return undefined;
  if (variesByItself(diagnosis, verdict.equalRuns.setup, log)) return undefined;
  const zone = log.find(({run}) => failuresOf(diagnosis, run).includes(true))?.setup?.timeZone;
  return zone ? `It first failed in ${zone}. ${CHANGED_AFTER_OTHERS}` : CHANGED_AFTER_OTHERS;
}

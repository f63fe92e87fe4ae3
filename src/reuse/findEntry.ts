import {wasObserved, type DormantFailure, type Entry, type Failed, type Passed} from './Entry';
import {keyOf, THIS_CHECKOUT, type InputKind} from './Input';
import type {Change, InputChecker} from './InputChecker';
import type {ResultStore} from './ResultStore';

/** A pass for which only modules with outlines have changed. */
export interface EditedPass {
  entry: Entry & Passed;
  /** Those of the modules. */
  paths: string[];
}

/** What the store says about a test file as it is today. */
export type Finding =
  | {is: 'passed'; entry: Entry & Passed}
  /** Here `changes` are those that do not make a failure count less. `earlier` are failures that `entry` knew nothing of. */
  | {
      is: 'failed';
      entry: Entry & Failed;
      earlier: Failed[];
      changes: Change[];
      sinceLastPass: Change[];
      dormant?: DormantFailure;
    }
  /** Here `changes` are those since the last run. */
  | {
      is: 'changed';
      changes: Change[];
      sinceLastPass: Change[];
      dormant?: DormantFailure;
      editedPasses: EditedPass[];
    }
  | {is: 'refused'; entry: Entry; dormant?: DormantFailure}
  | {is: 'unknown' | 'onlyOtherCoverage' | 'damaged'; dormant?: DormantFailure};

const OF_VARIABLES: InputKind[] = ['variable', 'variableNames', 'absentVariable'];

interface Search {
  key: string;
  hasCoverage: boolean;
  isQuick?: boolean;
}

/** An entry with its changes, or nothing for one that is damaged. */
type Compared = {entry: Entry; changes: Change[]} | undefined;

function holdsToday({entry, changes}: NonNullable<Compared>): boolean {
  if (entry.outcome === 'passed') return changes.length === 0;
  // A child process gets every variable, and some differ in each CI job.
  const ignoresVariables = entry.outcome === 'failed' ? entry.isIncomplete : entry.dormant !== undefined;
  // A run that did not pass speaks against every earlier pass of the same code, whatever the settings were.
  return changes.every(({kind}) => kind === 'setting' || (ignoresVariables && OF_VARIABLES.includes(kind)));
}

const isOfFlags = (change: Change): boolean =>
  change.kind === 'setting' && change.name !== THIS_CHECKOUT.name;

/** Without all its inputs, a failure matches nearly anything. A later pass with the same known files has had the last word on it. */
function isOutdated(failure: Entry & Failed, newer: Compared[]): boolean {
  if (!failure.isIncomplete) return false;
  const ofTestFile = failure.inputs.rest.map(keyOf);
  const differs = (change: Change): boolean =>
    wasObserved(failure) ? 'path' in change : ofTestFile.includes(keyOf(change));
  return newer.some(
    each =>
      each &&
      each.entry.outcome !== 'failed' &&
      wasObserved(each.entry) &&
      each.entry.runStart !== failure.runStart &&
      !each.changes.some(differs),
  );
}

/** The failures that still count, the newest first. A run that was not observed cannot end one. */
function failuresAmong(compared: Compared[]): {entry: Entry & Failed; changes: Change[]}[] {
  const failures = [];
  for (const [position, each] of compared.entries()) {
    if (!each) break;
    if (!holdsToday(each)) continue;
    const {entry, changes} = each;
    if (entry.outcome === 'failed' && !isOutdated(entry, compared.slice(0, position))) {
      failures.push({entry, changes});
    }
    if (wasObserved(entry)) break;
  }
  return failures;
}

/** The newest comes first. Any run that was not a pass may have had today's code, as far as this file can tell. */
function editedPassesAmong(compared: Compared[]): EditedPass[] {
  const passes: EditedPass[] = [];
  for (const each of compared) {
    if (each?.entry.outcome !== 'passed') break;
    const paths = each.changes.flatMap(change =>
      change.outline && !change.how && 'path' in change ? change.path : [],
    );
    if (paths.length === each.changes.length) passes.push({entry: each.entry, paths});
  }
  return passes;
}

/** The newest entry whose inputs are as they are today counts. */
export function findEntry(
  store: ResultStore,
  checker: InputChecker,
  {key, hasCoverage, isQuick}: Search,
): Finding {
  const compared: Compared[] = [];
  for (const entry of store.entriesOf(key)) {
    const lists = entry && store.inputs.get(entry.inputs);
    const each = entry && lists && {entry, changes: checker.changesInAll(lists, {isQuick})};
    const isFirstToCount = !compared.some(newer => !newer || holdsToday(newer));
    if (isFirstToCount && each?.entry.outcome === 'passed' && holdsToday(each)) {
      return {is: 'passed', entry: each.entry};
    }
    compared.push(each);
  }

  const position = compared.findIndex(each => !each || holdsToday(each));
  const counting = compared[position];
  const alike = compared.flatMap(each => (each?.entry.hasCoverage === hasCoverage ? each : []));
  const sinceLastPass = alike.find(({entry}) => entry.outcome === 'passed')?.changes ?? [];
  // Like a failure, it counts whatever the settings were.
  const mayKnow = (entry: Entry): boolean => wasObserved(entry) || entry.dormant !== undefined;
  const {dormant} =
    compared.find(each => each?.changes.every(({kind}) => kind === 'setting') && mayKnow(each.entry))
      ?.entry ?? {};
  const [failure, ...earlier] = failuresAmong(compared);
  if (failure) {
    return {is: 'failed', ...failure, earlier: earlier.map(({entry}) => entry), sinceLastPass, dormant};
  }
  const newer = alike.filter(each => position === -1 || compared.indexOf(each) < position);
  // The reason is clearest from the last run that had today's settings.
  const last = newer.find(({changes}) => !changes.some(isOfFlags)) ?? newer[0];
  if (last) {
    const editedPasses = position === -1 ? editedPassesAmong(compared) : [];
    return {is: 'changed', changes: last.changes, sinceLastPass, dormant, editedPasses};
  }
  if (position !== -1) return counting ? {is: 'refused', entry: counting.entry, dormant} : {is: 'damaged'};
  return {is: compared.length > 0 ? 'onlyOtherCoverage' : 'unknown', dormant};
}

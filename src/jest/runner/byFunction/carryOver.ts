// A pass still holds after an edit to functions that the test file never called. It is then stored again, as the entry that a run of
// today's code would have left. From there on, it is checked and replayed like any other.
import {relativePath} from '../../../base/paths';
import {getOrCreate, groupBy, unique} from '../../../base/records';
import {entryIdentityOf} from '../../../coverage/entryIdentityOf';
import type {CoverageMapData} from '../../../model/coverage';
import type {Entry, Passed} from '../../../reuse/Entry';
import {compareBodies} from '../../../reuse/functions/compareBodies';
import {moveCounters} from '../../../reuse/functions/moveCounters';
import type {Origin, Outline} from '../../../reuse/functions/Outline';
import type {Input} from '../../../reuse/Input';
import type {ReuseNote} from '../handover';
import type {Plan, Project} from '../Plan';
import type {KeptRun} from '../ResultShelf';
import type {RunSetup} from '../RunSetup';
import {ChangedModules, type TodaysModule} from './ChangedModules';
import {movePlaces} from './movePlaces';
import {workersFor} from './workersFor';

/** A module that has kept a pass from being carried over. `origin` is that of a function that ran and has changed. */
interface Obstacle {
  path: string;
  origin?: Origin;
}

/** A module whose source has changed, or only the types that it is checked against. */
interface Edit {
  path: string;
  before?: Outline;
  isOfSource: boolean;
}

/** Makes the run fit today's version of one module. */
function adapt(run: KeptRun, {path, before}: Edit, today?: TodaysModule): Obstacle | undefined {
  if (!before || !today) return {path};
  const coverage = (run.result.coverage ?? {}) as CoverageMapData;
  const counted = coverage[path];
  const comparison = compareBodies(before, today.outline, counted?.f ?? {});
  if (comparison.changed) {
    const [earlier, later] = comparison.changed.map(({origin}) => origin);
    // An edit elsewhere may change a function's code, as when a transformer puts line numbers into it.
    return {path, origin: earlier?.linesHash === later?.linesHash ? undefined : later};
  }
  if (before.isWhole) return undefined;
  const moved =
    counted &&
    entryIdentityOf(counted) &&
    today.coverage &&
    moveCounters(counted, today.coverage, comparison.pairs);
  if (!moved || !movePlaces(run, path, comparison.pairs)) return {path};
  coverage[path] = moved;
  return undefined;
}

function storeAgain(
  {test, project: {store, results}}: Plan,
  pass: Entry & Passed,
  run: KeptRun,
  modules: Map<string, TodaysModule>,
): void {
  const isReplaced = (input: Input): boolean =>
    input.outline !== undefined && 'path' in input && modules.has(input.path);
  store.add(test.path, () => {
    const lists = [
      store.store.inputs.without(pass.inputs, isReplaced),
      ...[...modules.values()].map(({inputs}) => inputs),
    ];
    const inputs = {parts: unique(lists.flatMap(({parts}) => parts)), rest: lists.flatMap(({rest}) => rest)};
    const outlines = store.putOutlines(...(store.store.inputs.get(inputs) ?? []));
    return {
      outcome: 'passed',
      inputs,
      shared: [...results.put(run), ...outlines],
      dormant: pass.dormant,
      ranAt: pass.ranAt,
    };
  });
}

const CARRIED = Symbol('carried over');

/** Returns nothing if no edited source is the reason why the pass cannot be carried over. */
async function carry(
  plan: Plan,
  pass: Entry & Passed,
  changed: ChangedModules,
): Promise<typeof CARRIED | Obstacle | undefined> {
  const changes = await plan.project.reuse?.changesSince(pass);
  const run = plan.project.results.get(pass.shared);
  if (!run || !changes?.every(({outline}) => outline)) return undefined;
  // Each module would have to be checked against those globals, and no other test file's may see them.
  const checked = plan.project.reuse?.checkedModulesOf(plan.test.path, pass) ?? [];
  if (checked.length > 0 && (await plan.project.today?.types.thoseThatAddGlobals(checked))?.length) {
    return undefined;
  }
  const edits = [...groupBy(changes, change => ('path' in change ? change.path : ''))].map(
    ([path, own]): Edit => ({
      path,
      before: changed.outlineNamed(own[0].outline),
      isOfSource: own.some(({kind}) => kind === 'content'),
    }),
  );
  const modules = new Map<string, TodaysModule>();
  // Checking the types of every module that an edit reaches takes long, so it waits until the edits themselves prove harmless.
  for (const isOfSource of [true, false]) {
    const stage = edits.filter(edit => edit.isOfSource === isOfSource);
    const versions = await changed.today(stage);
    for (const [position, edit] of stage.entries()) {
      const today = versions[position];
      const obstacle = adapt(run, edit, today);
      if (obstacle || !today) return isOfSource ? obstacle : undefined;
      modules.set(edit.path, today);
    }
  }
  storeAgain(plan, pass, run, modules);
  return CARRIED;
}

/** Tries each plan's `editedPasses`. Where an edit is in the way, the result has the reason that names it. */
export async function carryOver(plans: Plan[], setup: RunSetup): Promise<Map<Plan, ReuseNote>> {
  const workers = await workersFor(plans, setup);
  const changedByProject = new Map<Project, ChangedModules>();
  const reasons = new Map<Plan, ReuseNote>();
  const tryPlan = async (plan: Plan): Promise<void> => {
    const {project, decision} = plan;
    const changed = getOrCreate(changedByProject, project, () => new ChangedModules(project, workers));
    const obstacles: Obstacle[] = [];
    for (const {entry} of decision.editedPasses ?? []) {
      const outcome = await carry(plan, entry, changed);
      if (outcome === CARRIED) return;
      if (outcome) obstacles.push(outcome);
    }
    const [obstacle] = obstacles;
    if (!obstacle) return;
    const name = obstacle.origin && (await changed.functionNameAt(obstacle.path, obstacle.origin));
    const path = relativePath(setup.config.rootDir, obstacle.path);
    reasons.set(plan, {whyRan: `${name ? `\`${name}\` in ` : ''}${path} changed`, pathInWhyRan: path});
  };
  // A fault of ours only makes the file run.
  await workers.forEach(plans, plan => tryPlan(plan).catch(() => undefined));
  await workers.end();
  return reasons;
}

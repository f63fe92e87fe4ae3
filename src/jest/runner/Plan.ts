import type {Test, TestContext} from '@jest/reporters';
import {groupBy} from '../../base/records';
import {errorMessage} from '../../base/text';
import {earlyInputs} from './earlyInputs';
import {ProjectReuse, type Decision, type EarlierFailure} from './ProjectReuse';
import {ProjectStore} from './ProjectStore';
import {whyBypassed, whyRefreshed, whyUnsupported, type RunSetup} from './runSettings';
import {ResultShelf} from './storedResult';
import {TodaysInputs} from './TodaysInputs';
import {startTrackingInBand, trackedProject, whyUntrackedInBand} from './trackedProject';

export interface Project {
  /** What Jest's own runner gets. */
  context: TestContext;
  store: ProjectStore;
  results: ResultShelf;
  /** Absent in a run that records no inputs. */
  reuse?: ProjectReuse;
  today?: TodaysInputs;
  /** Present if every file has to run. */
  whyAllRun?: string;
}

/** One test file of the run. */
export interface Plan {
  test: Test;
  project: Project;
  /** A pass in this still needs the full check. */
  decision: Decision;
  /** True if the file has a test in quarantine. Only new runs can show that such a test has stopped failing. */
  isQuarantined: boolean;
  /** True once Jest has been told that the file starts. */
  isReported?: boolean;
}

export const mayBeReused = ({decision, project}: Plan): boolean =>
  decision.pass !== undefined && !project.whyAllRun;

export const failureOf = ({decision}: Plan): EarlierFailure | undefined =>
  decision.pass ? undefined : decision.failure;

/** The quarantine acts only on a result that Jest gets, so no attempt at such a file can be held back. */
function withQuarantine({isQuarantined}: Plan, decision: Decision): Decision {
  if (!isQuarantined) return decision;
  const failure = decision.pass ? undefined : decision.failure;
  return {note: {whyRan: 'it has a test in quarantine'}, failure: failure && {...failure, runsOnce: true}};
}

/** A fault of ours only makes the file run. */
export async function decideFully(plan: Plan): Promise<Decision> {
  return withQuarantine(
    plan,
    (await plan.project.reuse?.decide(plan.test.path).catch(afterFault)) ?? plan.decision,
  );
}

const afterFault = (error: unknown): Decision => ({
  note: {whyRan: `the inputs could not be checked: ${errorMessage(error)}`},
});

function projectOf(context: TestContext, setup: RunSetup, early: ReturnType<typeof earlyInputs>): Project {
  const {config, options} = setup;
  const store = new ProjectStore(setup, context.config);
  const untracked = {context, store, results: new ResultShelf(store.store.shared)};
  const unsupported = whyUnsupported(config, context.config) ?? store.faultOfTracking();
  if (unsupported) return {...untracked, whyAllRun: unsupported};
  try {
    // Even a run that stores nothing uses this copy, so that all runs share one transform cache.
    const tracked = {...context, config: trackedProject(context.config, config, setup.reuse.ignoreEnv)};
    const bypassed =
      whyBypassed(config, context.config, options) ??
      (setup.isInBand ? whyUntrackedInBand(context.config) : undefined);
    if (bypassed) return {...untracked, context: tracked, whyAllRun: bypassed};
    const today = new TodaysInputs(context, tracked, setup);
    const reuse = new ProjectReuse(store, today, setup, early);
    return {...untracked, context: tracked, reuse, today, whyAllRun: whyRefreshed(config, options)};
  } catch (error) {
    return {...untracked, whyAllRun: `the inputs could not be checked: ${errorMessage(error)}`};
  }
}

/** The plans are in the order of the tests. */
export async function planRun(
  tests: Test[],
  setup: RunSetup,
  isQuarantined: (test: Test) => boolean,
): Promise<Plan[]> {
  const early = earlyInputs(setup.inputFiles);
  const contexts = [...groupBy(tests, test => test.context).keys()];
  const projects = new Map(contexts.map(context => [context, projectOf(context, setup, early)]));
  const trackedContexts = contexts.filter(context => projects.get(context)?.context !== context);
  if (setup.isInBand && trackedContexts.length > 0) {
    await startTrackingInBand(trackedContexts.map(({config}) => config));
  }

  const plans: Plan[] = [];
  for (const test of tests) {
    const project = projects.get(test.context) as Project;
    const plan: Plan = {test, project, decision: {note: {}}, isQuarantined: isQuarantined(test)};
    try {
      const quick = project.reuse?.decideQuickly(test.path);
      plan.decision = quick ? withQuarantine(plan, quick) : await decideFully(plan);
    } catch (error) {
      plan.decision = afterFault(error);
    }
    plans.push(plan);
  }
  return plans;
}

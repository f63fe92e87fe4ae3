import {isDeepStrictEqual} from 'node:util';
import type {Test, TestContext} from '@jest/reporters';
import {groupBy} from '../../base/records';
import {errorMessage} from '../../base/text';
import type {EarlierFailure} from '../../reuse/Entry';
import {revived} from './dormantFailures';
import {earlyInputs} from './earlyInputs';
import {ProjectReuse, type Decision} from './ProjectReuse';
import {ProjectStore} from './ProjectStore';
import {choosesOrShufflesTests, whyBypassed, whyRefreshed, whyUnsupported} from './runSettings';
import type {RunSetup} from './RunSetup';
import {ResultShelf} from './ResultShelf';
import {TodaysInputs} from './TodaysInputs';
import {trackedProject} from './trackedProject';
import {startTrackingInBand, whyUntrackedInBand} from './trackingInBand';

export interface Project {
  /** What Jest's own runner gets. */
  context: TestContext;
  store: ProjectStore;
  results: ResultShelf;
  /** Absent in a run that records no inputs. */
  reuse?: ProjectReuse;
  today?: TodaysInputs;
  /** True if the run records inputs, and runs each file's tests whole and in order. */
  storesPasses?: boolean;
  /** Present if every file has to run. */
  whyAllRun?: string;
}

/** One test file of the run. */
export interface Plan {
  test: Test;
  project: Project;
  /** A pass in this still needs the full check. */
  decision: Decision;
  /** The names of its tests in quarantine. Only new runs can show that such a test has stopped failing. */
  quarantined: string[];
  /** Present if a file that may have made this one fail has changed again. */
  revivedFailure?: EarlierFailure;
  /** True once Jest has been told that the file starts. */
  isReported?: boolean;
}

export const mayBeReused = ({decision, project}: Plan): boolean =>
  decision.pass !== undefined && !project.whyAllRun;

export const failureOf = ({decision}: Plan): EarlierFailure | undefined =>
  decision.pass ? undefined : decision.failure;

/** Whether the quarantine set the earlier failure aside, with the same tests listed as today. */
export const wasSetAside = (plan: Plan): boolean =>
  plan.quarantined.length > 0 && isDeepStrictEqual(failureOf(plan)?.setAsideBy, plan.quarantined);

/** The earlier failure, if it can still fail a run. One that the quarantine would set aside again makes no other file run. */
export function failureToRetry(plan: Plan): EarlierFailure | undefined {
  return plan.project.whyAllRun || wasSetAside(plan) ? undefined : failureOf(plan);
}

/** Adds what the file's own entries in the store do not tell. */
function amended({quarantined, revivedFailure}: Plan, found: Decision): Decision {
  const again = {
    note: {whyRan: 'it had failed beside or after a file that has changed again'},
    dormant: found.dormant,
    failure: revivedFailure,
  };
  const decision: Decision = revivedFailure ? again : found;
  if (quarantined.length === 0) return decision;
  return {...decision, pass: undefined, note: {whyRan: 'it has a test in quarantine'}};
}

/** A fault of ours only makes the file run. */
export async function decideFully(plan: Plan): Promise<Decision> {
  return amended(plan, (await plan.project.reuse?.decide(plan.test.path).catch(afterFault)) ?? plan.decision);
}

const afterFault = (error: unknown): Decision => ({
  note: {whyRan: `the inputs could not be checked: ${errorMessage(error)}`},
});

function projectOf(context: TestContext, setup: RunSetup, early: ReturnType<typeof earlyInputs>): Project {
  const {config, options} = setup;
  const store = new ProjectStore(setup, context.config);
  const untracked = {
    context,
    store,
    results: new ResultShelf(store.store.shared, context.config.cacheDirectory),
  };
  const unsupported = whyUnsupported(context.config) ?? store.faultOfTracking();
  if (unsupported) return {...untracked, whyAllRun: unsupported};
  try {
    const bypassed = whyBypassed(config, options);
    // A transform whose inputs are not all known must stay out of the cache that tracked runs use.
    const unobserved = setup.isInBand ? whyUntrackedInBand(context.config, config) : undefined;
    if (unobserved) return {...untracked, whyAllRun: bypassed ?? unobserved};
    // Even a run that stores nothing uses this copy, so that all runs share one transform cache.
    const tracked = {...context, config: trackedProject(context.config, setup)};
    if (bypassed) return {...untracked, context: tracked, whyAllRun: bypassed};
    const today = new TodaysInputs(context, store, setup);
    const reuse = new ProjectReuse(store, today, setup, early);
    const whyAllRun = whyRefreshed(setup, context.config);
    return {
      ...untracked,
      context: tracked,
      reuse,
      today,
      whyAllRun,
      storesPasses: !choosesOrShufflesTests(config),
    };
  } catch (error) {
    return {...untracked, whyAllRun: `the inputs could not be checked: ${errorMessage(error)}`};
  }
}

/** The plans are in the order of the tests. */
export async function planRun(
  tests: Test[],
  setup: RunSetup,
  quarantinedIn: (test: Test) => string[],
): Promise<Plan[]> {
  const early = earlyInputs(setup.inputFiles);
  const contexts = [...groupBy(tests, test => test.context).keys()];
  const projects = new Map(contexts.map(context => [context, projectOf(context, setup, early)]));
  const trackedContexts = contexts.filter(context => projects.get(context)?.context !== context);
  if (setup.isInBand && trackedContexts.length > 0) {
    await startTrackingInBand(
      trackedContexts.map(({config}) => config),
      setup.config,
    );
  }

  const plans: Plan[] = [];
  for (const test of tests) {
    const project = projects.get(test.context) as Project;
    const plan: Plan = {test, project, decision: {note: {}}, quarantined: quarantinedIn(test)};
    try {
      const quick = project.reuse?.decideQuickly(test.path);
      plan.decision = quick ? amended(plan, quick) : await decideFully(plan);
    } catch (error) {
      plan.decision = afterFault(error);
    }
    plans.push(plan);
  }
  const plansByPath = groupBy(plans, plan => plan.test.path);
  for (const plan of plans) {
    plan.revivedFailure = plan.decision.dormant && revived(plan.decision.dormant, plansByPath);
    if (plan.revivedFailure) plan.decision = amended(plan, plan.decision);
  }
  return plans;
}

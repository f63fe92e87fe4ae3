import type {Test, TestContext} from '@jest/reporters';
import {groupBy} from '../../base/records';
import {errorMessage} from '../../base/text';
import {revived} from './dormantFailures';
import {earlyInputs} from './earlyInputs';
import {afterFault, amended, decideFully, type Plan, type Project} from './Plan';
import {ProjectReuse} from './ProjectReuse';
import {ProjectStore} from './ProjectStore';
import {ResultShelf} from './ResultShelf';
import {choosesOrShufflesTests, whyBypassed, whyRefreshed, whyUnsupported} from './runSettings';
import type {RunSetup} from './RunSetup';
import {TodaysInputs} from './TodaysInputs';
import {trackedProject} from './trackedProject';
import {startTrackingInBand, whyUntrackedInBand} from './trackingInBand';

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

/** An audit does this too, to know what it would have reused. */
async function reuseByFunction(plans: Plan[], setup: RunSetup): Promise<void> {
  const edited = plans.filter(
    ({decision, project}) =>
      decision.editedPasses?.length && (!project.whyAllRun || setup.options.reuse === false),
  );
  if (edited.length === 0) return;
  const {carryOver} = await import('./byFunction/carryOver');
  const reasons = await carryOver(edited, setup);
  for (const plan of edited) {
    const decision = reasons.has(plan) ? plan.decision : await decideFully(plan);
    const reason = reasons.get(plan);
    // The pass that was tried may be older than the last one, from which the user counts.
    const isSinceLastPass =
      !decision.pass && decision.note.changedInputs?.includes(reason?.pathInWhyRan ?? '');
    plan.decision = isSinceLastPass ? {...decision, note: {...decision.note, ...reason}} : decision;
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
  await reuseByFunction(plans, setup);
  const plansByPath = groupBy(plans, plan => plan.test.path);
  for (const plan of plans) {
    plan.revivedFailure = plan.decision.dormant && revived(plan.decision.dormant, plansByPath);
    if (plan.revivedFailure) plan.decision = amended(plan, plan.decision);
  }
  return plans;
}

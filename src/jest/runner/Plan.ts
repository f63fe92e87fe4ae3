import {isDeepStrictEqual} from 'node:util';
import type {Test, TestContext} from '@jest/reporters';
import {errorMessage} from '../../base/text';
import type {EarlierFailure} from '../../reuse/Entry';
import type {Decision, ProjectReuse} from './ProjectReuse';
import type {ProjectStore} from './ProjectStore';
import type {ResultShelf} from './ResultShelf';
import type {TodaysInputs} from './TodaysInputs';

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
export function amended({quarantined, revivedFailure}: Plan, found: Decision): Decision {
  const again = {
    note: {whyRan: 'it had failed beside or after a file that has changed again'},
    dormant: found.dormant,
    failure: revivedFailure,
  };
  const decision: Decision = revivedFailure ? again : found;
  if (quarantined.length === 0) return decision;
  return {
    ...decision,
    pass: undefined,
    editedPasses: undefined,
    note: {whyRan: 'it has a test in quarantine'},
  };
}

/** A fault of ours only makes the file run. */
export async function decideFully(plan: Plan): Promise<Decision> {
  return amended(plan, (await plan.project.reuse?.decide(plan.test.path).catch(afterFault)) ?? plan.decision);
}

export const afterFault = (error: unknown): Decision => ({
  note: {whyRan: `the inputs could not be checked: ${errorMessage(error)}`},
});

import {sep} from 'node:path';
import type {Test} from '@jest/reporters';
import type {DormantFailure} from '../../reuse/Entry';
import {awaitsMerge} from '../invocation/mode';
import {isSetAside, type Attempt} from './Attempts';
import {dormantAfterPass} from './dormantFailures';
import type {Handover, ReuseNote} from './handover';
import {decideFully, failureOf, wasSetAside, type Plan} from './Plan';
import {hasWrittenSnapshots} from './resultFlaws';
import type {Retrial} from './Retrial';
import {choosesOrShufflesTests} from './runSettings';
import type {RunSetup} from './RunSetup';
import {storeFailure, storeFailureWithLastingInputs, storePass} from './storeAttempt';

/** Decides what the store and the summary learn from each file that has run. */
export class Outcomes {
  readonly #setup: RunSetup;
  readonly #retrial: Retrial;
  readonly #notes: Handover['notes'];
  /** The files whose passes this run has stored. */
  readonly #stored = new Map<Plan, DormantFailure | undefined>();
  readonly #failures: Attempt[] = [];

  constructor(setup: RunSetup, retrial: Retrial, notes: Handover['notes']) {
    this.#setup = setup;
    this.#retrial = retrial;
    this.#notes = notes;
  }

  /** Call this before Jest sees the result. */
  async record(attempt: Attempt): Promise<void> {
    const {plan} = attempt;
    const {test, project} = plan;
    const isAudit = this.#setup.options.reuse === false && project.reuse !== undefined;
    const couldBeReused =
      isAudit && plan.decision.pass !== undefined && (await decideFully(plan)).pass !== undefined;
    const verdict = attempt.hasFailed ? 'missed' : 'confirmed';
    if (isAudit) this.#note(test, {audit: couldBeReused ? verdict : 'notReusable'});
    // The file depends on something that cannot be tracked, so no pass of it says anything.
    if (couldBeReused && attempt.hasFailed) project.store.revoke(test.path);
    if (isSetAside(attempt)) return this.#keepSetAside(attempt);
    if (!attempt.hasFailed) return this.#keepPass(attempt);
    storeFailure(attempt);
    this.#failures.push(attempt);
  }

  /** Call this when all files have ended, or before --bail ends the process. */
  finish({areOthersRunning = false} = {}): void {
    for (const attempt of this.#failures.splice(0)) {
      storeFailureWithLastingInputs(attempt, {areOthersRunning});
    }
  }

  /** Its company matters once the quarantine ends, or at once if an earlier failure in it is not yet cleared. */
  #keepSetAside(attempt: Attempt): void {
    const {plan} = attempt;
    // Such a run cannot tell whether the file's other tests still fail.
    if (!plan.project.storesPasses) return;
    const {tests = []} = failureOf(plan) ?? {};
    const isSameFailure = tests.length > 0 && tests.every(name => attempt.failedTests.includes(name));
    const hidesEarlierFailure = !isSameFailure && !wasSetAside(plan) && this.#retrial.doubtAbout(attempt);
    storeFailure(attempt, {setAsideBy: hidesEarlierFailure ? undefined : plan.quarantined});
  }

  #keepPass(attempt: Attempt): void {
    const {plan} = attempt;
    const failure = failureOf(plan);
    // Such a pass is never reused, and can end only a failure of the same tests in the same order.
    if (!failure?.hasSameSettings && choosesOrShufflesTests(this.#setup.config)) return;
    const cannotBeReused = (obstacle: string, more?: ReuseNote): void => {
      const whyRan = `it cannot be reused: ${obstacle.replaceAll(this.#setup.config.rootDir + sep, '')}`;
      if (plan.project.reuse) this.#note(plan.test, {whyRan, reuseRemedy: undefined, ...more});
    };
    // The failure stays the last word in the store, until the file has passed in its company.
    const doubt = this.#retrial.doubtAbout(attempt);
    if (doubt) return cannotBeReused(doubt);
    const {config, options} = this.#setup;
    // Under -u, or without --ci, snapshots are written and no longer fail.
    const mayHaveWritten =
      config.updateSnapshot === 'all' || !attempt.result || hasWrittenSnapshots(attempt.result);
    const isAsThen = failure?.hasSameInputs && !mayHaveWritten;
    const isCountedByMerge = config.onlyFailures && awaitsMerge(config, options);
    // The user may have mended the file that made this one fail.
    const changedCompany = this.#retrial.meetings.changedCompanyOf(plan);
    const isFlaky =
      isAsThen &&
      !isCountedByMerge &&
      changedCompany.length === 0 &&
      this.#retrial.meetings.unmetBy(attempt).length === 0;
    const dormant = dormantAfterPass(plan, changedCompany, this.#setup.startTime);
    if (isFlaky) this.#note(plan.test, {failedBefore: {ranAt: failure.ranAt, tests: failure.tests}});
    const obstacle = storePass(attempt, {flaw: isFlaky ? 'it was flaky' : undefined, dormant});
    if (obstacle) cannotBeReused(obstacle, this.#noteOnObstacle(attempt, obstacle));
    else if (plan.project.reuse) this.#stored.set(plan, dormant);
  }

  /** Empty unless the obstacle is something that the file does whenever it runs. */
  #noteOnObstacle({report}: Attempt, obstacle: string): ReuseNote {
    if (obstacle !== report?.inputs?.obstacle) return {};
    const {addOns = []} = report.inputs;
    const trustAddOns = [...(this.#setup.reuse.trustAddOns ?? []), ...addOns];
    return {isNeverReused: true, reuseRemedy: addOns.length > 0 ? {trustAddOns} : undefined};
  }

  #note(test: Test, more: ReuseNote): void {
    this.#notes.set(test, {...this.#notes.get(test), ...more});
  }

  /** Ends the reuse of passes that this run has stored. */
  revoke(isChosen: (plan: Plan) => boolean): void {
    for (const plan of [...this.#stored.keys()].filter(isChosen)) {
      plan.project.store.revoke(plan.test.path, this.#stored.get(plan));
      this.#stored.delete(plan);
    }
  }
}

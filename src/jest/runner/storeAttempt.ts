import {unique} from '../../base/records';
import {errorMessage} from '../../base/text';
import {fingerprintOf} from '../../reuse/fingerprints';
import {isOfFile, type Input} from '../../reuse/Input';
import type {Attempt} from './Attempts';
import {failureOf} from './Plan';
import {NO_INPUTS} from './ProjectStore';
import {flawOf} from './storedResult';

function inputsOf({plan: {project}, report}: Attempt) {
  return project.reuse && report?.inputs ? project.reuse.putInputs(report.inputs) : NO_INPUTS;
}

export function storeFailure(attempt: Attempt): void {
  const {plan, result, report, company} = attempt;
  const {store, reuse} = plan.project;
  const failed = result?.testResults.filter(test => test.status === 'failed') ?? [];
  const isIncomplete = reuse?.assess(report?.inputs).isIncomplete ?? true;
  // Its earlier company stays under suspicion, even if the file has now failed without it.
  const earlier = failureOf(plan);
  const both = (how: 'beside' | 'after'): string[] =>
    unique([...(earlier?.[how] ?? []), ...(company?.[how] ?? [])]);
  store.add(plan.test.path, () => ({
    outcome: 'failed',
    inputs: inputsOf(attempt),
    tests: failed.map(test => test.fullName),
    isIncomplete,
    sequencer: store.sequencer,
    runsOnce: isIncomplete || Boolean(attempt.isRepeat ?? earlier?.runsOnce),
    ...store.putCompany({beside: both('beside'), after: both('after')}),
  }));
}

function isAsItWas(input: Input): boolean {
  try {
    return !isOfFile(input) || fingerprintOf(input) === input.fingerprint;
  } catch {
    return false;
  }
}

/**
 * Call this when all files have ended. A file may have failed for what another had written for a while. Its failure must still
 * count now that this is gone, so it is stored again without such inputs.
 */
export function storeFailureWithLastingInputs(attempt: Attempt): void {
  const {report, company} = attempt;
  if (!report?.inputs || !company?.beside.length) return;
  const lasting = report.inputs.inputs.filter(isAsItWas);
  if (lasting.length === report.inputs.inputs.length) return;
  storeFailure({
    ...attempt,
    report: {...report, inputs: {...report.inputs, inputs: lasting, isIncomplete: true}},
  });
}

/** Call this before Jest sees the result. Returns why it cannot be reused, if that is so. `flaw` is such a reason already. */
export function storePass(attempt: Attempt, flaw?: string): string | undefined {
  const {plan, result, ms, report} = attempt;
  const {store, reuse, results} = plan.project;
  const obstacle = flaw ?? (result && flawOf(result)) ?? reuse?.assess(report?.inputs).obstacle;
  if (obstacle) {
    store.add(plan.test.path, () => ({outcome: 'refused', inputs: inputsOf(attempt)}));
    return obstacle;
  }
  if (!reuse || !result) return undefined;
  const error = store.add(plan.test.path, () => ({
    outcome: 'passed',
    inputs: inputsOf(attempt),
    shared: results.put({result, ms, report}),
  }));
  return error === undefined ? undefined : `its result could not be stored: ${errorMessage(error)}`;
}

import {unique} from '../../base/records';
import {errorMessage} from '../../base/text';
import type {DormantFailure, Failed} from '../../reuse/Entry';
import {fingerprintOf} from '../../reuse/fingerprints';
import {isOfFile, THIS_CHECKOUT, type Input} from '../../reuse/Input';
import type {Attempt} from './Attempts';
import {failureOf} from './Plan';
import {flawOf} from './resultFlaws';
import {holdsOnlyIn} from './V8CoverageShelf';

function inputsOf({plan: {test, project}, result, report}: Attempt) {
  if (!project.reuse || !report?.inputs) {
    const testFile = {kind: 'content', path: test.path} as const;
    return project.store.store.inputs.put([{...testFile, fingerprint: fingerprintOf(testFile)}]);
  }
  const tie = holdsOnlyIn(project.store.store.checkout, result?.v8Coverage) ? [THIS_CHECKOUT] : [];
  return project.reuse.putInputs({...report.inputs, inputs: [...report.inputs.inputs, ...tie]});
}

/** `more` replaces what follows from the attempt. */
export function storeFailure(
  attempt: Attempt,
  more?: Partial<Pick<Failed, 'isIncomplete' | 'setAsideBy'>>,
): void {
  const {plan, failedTests, report, company} = attempt;
  const {store, reuse, storesPasses} = plan.project;
  const isIncomplete = reuse?.assess(report?.inputs).isIncomplete ?? true;
  // Its earlier company stays under suspicion, even if the file has now failed without it.
  const earlier = failureOf(plan);
  const both = (how: 'beside' | 'after'): string[] =>
    unique([...(earlier?.[how] ?? []), ...(company?.[how] ?? [])]);
  const error = store.add(plan.test.path, () => ({
    outcome: 'failed',
    inputs: inputsOf(attempt),
    tests: failedTests,
    isIncomplete,
    isCompanyUnrecorded: !storesPasses || earlier?.isCompanyUnrecorded,
    sequencer: store.sequencer,
    runsOnce: isIncomplete || Boolean(attempt.followsOwnRun ?? earlier?.runsOnce),
    ...store.putCompany({beside: both('beside'), after: both('after')}),
    ...more,
  }));
  // Nothing will tell the next run that the file needs its company.
  if (error !== undefined) for (const path of [...both('beside'), ...both('after')]) store.revoke(path);
}

function isAsItWas(input: Input): boolean {
  try {
    return !isOfFile(input) || fingerprintOf(input) === input.fingerprint;
  } catch {
    return false;
  }
}

/** Tells the inputs that no other test file writes for a while: the modules, and all that is no file. */
function isSteadyIn({plan, report}: Attempt): (input: Input) => boolean {
  const imported = report?.inputs?.inputs.flatMap(input =>
    input.kind === 'import' ? input.fingerprint.split('\n') : [],
  );
  const modules = new Set([plan.test.path, ...(imported ?? [])]);
  return input => !isOfFile(input) || modules.has(input.path);
}

/**
 * A file may have failed for what another had written for a while. Its failure must still count when that is gone, so it is
 * stored again without such inputs. While other files are running, any file may yet go.
 */
export function storeFailureWithLastingInputs(
  attempt: Attempt,
  {areOthersRunning}: {areOthersRunning: boolean},
): void {
  const {report, company} = attempt;
  if (!report?.inputs || !company?.beside.length) return;
  const lasting = report.inputs.inputs.filter(areOthersRunning ? isSteadyIn(attempt) : isAsItWas);
  if (lasting.length === report.inputs.inputs.length) return;
  storeFailure(
    {...attempt, report: {...report, inputs: {...report.inputs, inputs: lasting}}},
    {isIncomplete: true},
  );
  // While all its inputs are as they were, the whole entry counts first.
  if (areOthersRunning) storeFailure(attempt);
}

/** Call this before Jest sees the result. Returns why it cannot be reused, if that is so. `flaw` is such a reason already. */
export function storePass(
  attempt: Attempt,
  {flaw, dormant}: {flaw?: string; dormant?: DormantFailure},
): string | undefined {
  const {plan, result, ms, report} = attempt;
  const {store, reuse, results} = plan.project;
  const obstacle = flaw ?? (result && flawOf(result)) ?? reuse?.assess(report?.inputs).obstacle;
  if (obstacle) {
    store.add(plan.test.path, () => ({outcome: 'refused', inputs: inputsOf(attempt), dormant}));
    return obstacle;
  }
  if (!reuse || !result) return undefined;
  const error = store.add(plan.test.path, () => ({
    outcome: 'passed',
    inputs: inputsOf(attempt),
    dormant,
    shared: [...results.put({result, ms, report}), ...store.putOutlines(report?.inputs?.inputs ?? [])],
  }));
  return error === undefined ? undefined : `its result could not be stored: ${errorMessage(error)}`;
}

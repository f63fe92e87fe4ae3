import {errorMessage} from '../../base/text';
import {hasNoData} from '../../model/coverage';
import {partialReason} from '../../model/run';
import {globalScope, type Thresholds} from '../../options/thresholds';
import type {Finding, Gate} from '../Gate';
import {
  requireMetrics,
  rootDirOfCoverage,
  uncheckableGate,
  unevaluatedGate,
  type GateInput,
  type PlannedGate,
} from '../plannedGate';
import type {ThresholdGateOptions} from '../thresholds/checkThresholds';

const NAME = "Jest's coverageThreshold";

export interface JestThresholdCheck extends Omit<ThresholdGateOptions, 'name'> {
  thresholds: Thresholds;
  /** The result of Jest's own check, if it is known. It has an error if that check failed. */
  verdict?: {error?: Error};
  /** True if Jest checked the thresholds against the coverage of a single shard. */
  perShard?: boolean;
}

const PER_SHARD_ADVICE: Finding = {
  status: 'skipped',
  text: [
    "Jest checks coverageThreshold in each shard, on that shard's coverage alone: move it to jest-debrief's thresholds option.",
  ],
};

async function check(settings: JestThresholdCheck, {run, summaries, rootDir}: GateInput): Promise<Gate> {
  if (!summaries) throw new Error('there is no coverage');
  // Without coverage data, a `global` threshold has nothing to check. A path or glob key is still checked below.
  if (hasNoData(summaries) && Object.keys(settings.thresholds).every(key => key === 'global')) {
    return unevaluatedGate(NAME, 'skipped', 'Not checked: no file was covered.');
  }
  if (!hasNoData(summaries)) {
    requireMetrics(summaries, metric => Object.values(settings.thresholds).some(rule => rule?.[metric]));
  }
  const {checkThresholds} = await import('../thresholds/checkThresholds');
  // The same holds for the `global` of one package in a merge.
  const paths = [...summaries.files.keys()];
  const hasData = (scope?: string): boolean => !scope || paths.some(path => path.startsWith(scope));
  const thresholds = Object.entries(settings.thresholds).filter(([key]) => hasData(globalScope(key)));
  return checkThresholds(summaries.files, Object.fromEntries(thresholds), {
    ...settings,
    name: NAME,
    isPartial: settings.perShard || partialReason(run) !== undefined,
    rootDir: rootDirOfCoverage(summaries, rootDir),
    approximateBranches: run.coverage?.approximateBranches,
  });
}

/**
 * Jest enforces this gate, so Jest's verdict wins if it differs from ours. The two can differ because Jest matches
 * globs against the files on disk, while we match them against the covered paths.
 */
function deferToJest(gate: Gate, verdict: JestThresholdCheck['verdict']): Gate {
  if (!verdict) return gate;
  const failedInJest = verdict.error !== undefined;
  // Where the gate could not be evaluated and Jest passed it, there is no failure to report.
  if (gate.kind === 'unevaluated' && !failedInJest) return {...gate, status: 'skipped'};
  const failedHere = gate.status === 'failed';
  if (failedHere === failedInJest) return gate;

  const status = failedInJest ? 'failed' : 'passed';
  const texts = verdict.error?.message.split('\n') ?? [
    'Jest passed it: its globs match other files on disk than those above.',
  ];
  const jestFindings = texts.map((text): Finding => ({status, text: [text]}));
  return {...gate, status, findings: [...gate.findings, ...jestFindings]};
}

async function evaluate(settings: JestThresholdCheck, subject: GateInput): Promise<Gate> {
  const checked = await check(settings, subject).catch((error: unknown) =>
    uncheckableGate(NAME, errorMessage(error)),
  );
  const gate = deferToJest(checked, settings.verdict);
  return settings.perShard ? {...gate, findings: [...gate.findings, PER_SHARD_ADVICE]} : gate;
}

interface Settings {
  jestThresholds?: JestThresholdCheck;
}

/**
 * Reports on the `coverageThreshold` of Jest's configuration, as opposed to the reporter's `thresholds`
 * option.
 */
export function jestThresholdsGate({jestThresholds}: Settings): PlannedGate | undefined {
  if (!jestThresholds) return undefined;
  return {
    name: NAME,
    enforcedByJest: jestThresholds.verdict !== undefined,
    evaluate: subject => evaluate(jestThresholds, subject),
  };
}

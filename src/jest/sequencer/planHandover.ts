import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {ShardPlan} from '../../shards/plan';
import {fileLabel} from '../../wording/format';
import {identifyTestFile} from '../identifyTestFile';

// The sequencer and the reporter run in one process, but as separate bundles, so the plan is passed in a global.
const PLAN_KEY = Symbol.for('jest-debrief.plan');
const globals = globalThis as {[PLAN_KEY]?: Test[][]};

/** The sequencer calls this with the test files that it has assigned to each shard. */
export function leavePlan(shards: Test[][]): void {
  globals[PLAN_KEY] = shards;
}

/** The reporter calls this to get the sequencer's plan, if there is one. A plan can be taken only once. */
export function takePlan({rootDir, onlyFailures}: Config.GlobalConfig): ShardPlan | undefined {
  const shards = globals[PLAN_KEY];
  delete globals[PLAN_KEY];
  // Jest applies --onlyFailures after sharding, so the plan would list files that do not run.
  if (onlyFailures) return undefined;
  return shards?.map(tests => tests.map(test => fileLabel(identifyTestFile(test, rootDir))).sort());
}

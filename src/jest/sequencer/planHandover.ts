import type {Test} from '@jest/reporters';
import type {Config} from '@jest/types';
import type {Plan} from '../../shards/plan';
import {fileLabel} from '../../wording/format';
import {identify} from '../identify';

// The sequencer and the reporter run in one process, but as separate bundles.
const SLOT = Symbol.for('jest-debrief.plan');
const slots = globalThis as {[SLOT]?: Test[][]};

export const leavePlan = (shards: Test[][]): void => void (slots[SLOT] = shards);

export function takePlan({rootDir, onlyFailures}: Config.GlobalConfig): Plan | undefined {
  const shards = slots[SLOT];
  delete slots[SLOT];
  // Jest applies --onlyFailures after the split.
  return onlyFailures
    ? undefined
    : shards?.map(tests => tests.map(test => fileLabel(identify(test, rootDir))).sort());
}

import {createRequire} from 'node:module';
import type JestSequencer from '@jest/test-sequencer';
import {runningJest} from './runningJest';

/** The default sequencer of the running Jest. Only `jest-config` is sure to have it among its dependencies. */
export function jestsSequencer(): typeof JestSequencer | undefined {
  if (!runningJest) return undefined;
  const requireFromConfig = createRequire(runningJest.load.resolve('jest-config'));
  return (requireFromConfig('@jest/test-sequencer') as {default: typeof JestSequencer}).default;
}

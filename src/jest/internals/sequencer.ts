import type JestSequencer from '@jest/test-sequencer';
import {required} from './MissingInternalError';
import {requireFromJest} from './runningJest';

/** The default sequencer of the running Jest. Only `jest-config` is sure to have it among its dependencies. */
export function jestsSequencer(): typeof JestSequencer {
  const exported = requireFromJest('@jest/test-sequencer', 'jest-config') as {default?: typeof JestSequencer};
  return required(exported.default, 'default sequencer');
}

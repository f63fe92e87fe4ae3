import type {TimedWork} from '../../protocol/FileReport';
import type {Probe} from '../RunningFile';
import type {TestTracker} from '../TestTracker';

// Taken before any test can fake it.
const {now} = Date;

/** Times `beforeAll`, `afterAll` and the environment's teardown. Jest counts the other hooks as part of their test. */
export function timeHooks(tracker: TestTracker): Probe {
  const hooks: TimedWork[] = [];
  let startTime = 0;
  tracker.onEvent(event => {
    if (!('hook' in event) || (event.hook?.type !== 'beforeAll' && event.hook?.type !== 'afterAll')) return;
    if (event.name === 'hook_start') startTime = now();
    else hooks.push({startTime, ms: now() - startTime});
  });
  return {
    beforeTeardown: () => void (startTime = now()),
    finish: () => ({teardownMs: now() - startTime, ...(tracker.hearsEvents && {hooks})}),
  };
}

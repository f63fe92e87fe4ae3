// What a test environment leaves behind may fail the run, or a later file.
import {Server} from 'node:net';
import {JESTS_REPORTERS} from '../../protocol/knownPackages';
import {describeHandle, describeTimer} from '../handles/describeHandle';
import {activeHandles, isPending, watchTimers, type Timer} from '../handles/nodeInternals';
import {setterOfTimer} from '../handles/setterOfTimer';
import {isReporters} from './whoCalls';

const MIN_TIMERS_TO_PRUNE = 1000;

/** Call this before the environment loads. The returned function ends the watch, and describes a timer or a server that is left. */
export function watchLeftovers(): () => string | undefined {
  const openBefore = new Set(activeHandles());
  let timers: Timer[] = [];
  let pruneAt = MIN_TIMERS_TO_PRUNE;
  const stop = watchTimers(timer => {
    const {file, isNodesOwn} = setterOfTimer();
    if (isNodesOwn || isReporters(file) || JESTS_REPORTERS.test(file)) return;
    if (timers.length >= pruneAt) {
      timers = timers.filter(isPending);
      pruneAt = Math.max(MIN_TIMERS_TO_PRUNE, 2 * timers.length);
    }
    timers.push(timer);
  });
  return () => {
    stop();
    const timer = timers.find(isPending);
    const server = activeHandles().find(handle => handle instanceof Server && !openBefore.has(handle));
    return (timer ? describeTimer(timer) : server && describeHandle(server))?.description;
  };
}

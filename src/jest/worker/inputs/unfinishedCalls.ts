// A callback that comes after its test file has ended may fail another file, or the run.
import {bindingOf, prototypeIn, watchCalls} from '../../../reuse/watch/nodeBindings';
import {activeRequests} from '../handles/nodeInternals';

const CLOSING_CLASSES = new Set(['CloseReq', 'ShutdownWrap']);
const closingRequests = new WeakSet<object>();

/** Node has no list of the work that `crypto` and `zlib` do on its threads. These are the running test file's. */
let jobs = new Set<object>();
let compressors = new Set<{buffer?: unknown}>();

/** Node gives each job a callback named `ondone`, and takes it from there when the job is done. */
function watchJobs(): void {
  function set(this: object, callback: unknown): void {
    const unfinished = jobs.add(this);
    const get = (): unknown => {
      unfinished.delete(this);
      return callback;
    };
    Object.defineProperty(this, 'ondone', {get, set, enumerable: true, configurable: true});
  }
  const ofEveryJob = Object.getPrototypeOf(prototypeIn('fs', 'FSReqCallback')) as object;
  Object.defineProperty(ofEveryJob, 'ondone', {set, configurable: true});
}

/** Call this once in each process. */
export function startWatchingCalls(): void {
  watchCalls(bindingOf('fs'), 'close', ([, request]) => {
    if (request instanceof Object) closingRequests.add(request);
  });
  watchJobs();
  for (const value of Object.values(bindingOf('zlib'))) {
    const prototype = (value as {prototype?: {write?: unknown}}).prototype;
    if (prototype?.write) watchCalls(prototype, 'write', (_, handle) => void compressors.add(handle));
  }
}

/** Whether Node is closing a file or a socket. */
export const hasClosingCall = (): boolean =>
  activeRequests().some(
    request => closingRequests.has(request) || CLOSING_CLASSES.has(request.constructor.name),
  );

/** Returns a function that tells whether a call that has begun since is still waiting for its answer. */
export function watchUnfinishedCalls(): () => boolean {
  const earlier = new Set(activeRequests());
  jobs = new Set();
  compressors = new Set();
  return () =>
    jobs.size > 0 ||
    [...compressors].some(({buffer}) => buffer) ||
    activeRequests().some(request => !earlier.has(request));
}

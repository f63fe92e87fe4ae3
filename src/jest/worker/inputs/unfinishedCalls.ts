import {bindingOf, watchCalls} from '../../../reuse/watch/nodeBindings';
import {activeRequests} from '../handles/nodeInternals';

/** A stream closes its file or socket after its last event, so a test cannot be expected to wait for that. */
const CLOSING_CLASSES = new Set(['CloseReq', 'ShutdownWrap']);
const closingRequests = new WeakSet<object>();

/** Call this once in each process. */
export function watchClosingOfFiles(): void {
  watchCalls(bindingOf('fs'), 'close', ([, request]) => {
    if (request instanceof Object) closingRequests.add(request);
  });
}

/** Returns a function that tells whether a call that has begun since is still waiting for its answer. */
export function watchUnfinishedCalls(): () => boolean {
  const earlier = new Set(activeRequests());
  return () =>
    activeRequests().some(
      request =>
        !earlier.has(request) &&
        !closingRequests.has(request) &&
        !CLOSING_CLASSES.has(request.constructor.name),
    );
}

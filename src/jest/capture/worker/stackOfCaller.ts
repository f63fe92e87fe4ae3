// Enough to get through a logging library. Each frame costs a look-up in a source map.
const MAX_FRAMES = 8;

/** The stack from the function that has called `callee`. */
export function stackOfCaller(callee: (...args: never[]) => unknown): string {
  const holder = {stack: ''};
  const {stackTraceLimit} = Error;
  Error.stackTraceLimit = MAX_FRAMES;
  Error.captureStackTrace(holder, callee);
  Error.stackTraceLimit = stackTraceLimit;
  return holder.stack;
}

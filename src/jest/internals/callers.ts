// Ways to see the stack that read no source map. Jest reads those through `fs`, which a test may be spying on.

const MAX_CALLERS = 100;

export type AnyFunction = (...args: never[]) => unknown;

/** The functions that have called `callee` or are awaiting it, innermost first. */
export function callersOf(callee: AnyFunction, maxCallers?: number): NodeJS.CallSite[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const {prepareStackTrace} = Error;
  try {
    Reflect.set(Error, 'prepareStackTrace', (_: unknown, callSites: unknown) => callSites);
    const {stack} = unreadStack(callee, maxCallers) as {stack?: unknown};
    return Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : [];
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  }
}

/** The stack of `callee`'s callers. It is formatted when it is first read. */
export function unreadStack(callee: AnyFunction, maxCallers = MAX_CALLERS): {stack?: string} {
  const {stackTraceLimit} = Error;
  const holder = {};
  Reflect.set(Error, 'stackTraceLimit', maxCallers);
  Error.captureStackTrace(holder, callee);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return holder;
}

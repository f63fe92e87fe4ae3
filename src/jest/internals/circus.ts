// jest-circus keeps its state, and from Jest 30 its event handlers, under symbols on the sandbox's global object.
import path from 'node:path';
import type {Circus} from '@jest/types';
import {cached, groupBy} from '../../base/records';
import type {TestName, Titles} from '../../model/testFile';
import {MissingInternalError} from './MissingInternalError';
import {globalOf, projectOf, type Runtime} from './runtime';

type Handler = (event: Circus.Event) => void;

/** Jest 25 and 26 use Jasmine by default. */
export const usesCircus = (runtime: Runtime): boolean => !/jest-jasmine2/.test(projectOf(runtime).testRunner);

/** Undefined until jest-circus has started, which is after `setupFiles`. */
export function circusStateOf(runtime: Runtime): Circus.State | undefined {
  const sandbox = globalOf(runtime);
  const key = Object.getOwnPropertySymbols(sandbox).find(
    symbol => symbol.description === 'JEST_STATE_SYMBOL',
  );
  return key && (sandbox[key] as Circus.State);
}

/** For a runtime in which jest-circus has started. */
export function addCircusHandler(runtime: Runtime, handler: Handler): void {
  const handlers = globalOf(runtime)[Symbol.for('EVENT_HANDLERS')];
  if (Array.isArray(handlers)) {
    handlers.push(handler);
    return;
  }
  // Before Jest 30, the handlers are private to a module of jest-circus.
  const stateModule = path.join(projectOf(runtime).testRunner, '../build/state.js');
  try {
    const state = runtime.requireInternalModule(stateModule) as {addEventHandler(handler: Handler): void};
    state.addEventHandler(handler);
  } catch {
    throw new MissingInternalError("list of jest-circus's event handlers");
  }
}

/** Up to Jest 27, a concurrent test starts while its file loads, and is registered as a function that waits for it. */
export const isConcurrent = (test: Circus.TestEntry): boolean =>
  test.concurrent ?? String(test.fn) === '() => promise';

/** Each test with the titles of its describe blocks, in the order of Jest's results. */
export function* testsUnder(
  block: Circus.DescribeBlock,
  ancestors: string[] = [],
): Generator<[Circus.TestEntry, string[]]> {
  // Jest 25 lists a block's tests apart from its describe blocks.
  const {tests = []} = block.type ? {} : (block as {tests?: Circus.TestEntry[]});
  for (const test of tests) yield [test, ancestors];
  for (const child of block.children) {
    if (child.type === 'test') yield [child, ancestors];
    else yield* testsUnder(child, [...ancestors, child.name]);
  }
}

export function titlesOf({name, parent}: Circus.TestEntry): Titles {
  const ancestors: string[] = [];
  // The outermost block is Jest's own.
  for (let block = parent; block.parent; block = block.parent) ancestors.unshift(block.name);
  return {ancestors, title: name};
}

const namesakesUnder = cached((root: Circus.DescribeBlock) => {
  const groups = groupBy([...testsUnder(root)], ([test, ancestors]) =>
    JSON.stringify([...ancestors, test.name]),
  );
  return new Map([...groups.values()].flatMap(group => group.map(([test], position) => [test, position])));
});

/** Call this only when all tests have run, as --randomize changes their order until then. */
export function nameOf(test: Circus.TestEntry): TestName {
  let root = test.parent;
  while (root.parent) root = root.parent;
  return {...titlesOf(test), namesakes: namesakesUnder(root).get(test) || undefined};
}

/** The next timer after such an event is the time limit of a test or a hook. */
export const startsTimeLimit = ({name}: Circus.Event): boolean =>
  name === 'test_fn_start' || name === 'hook_start';

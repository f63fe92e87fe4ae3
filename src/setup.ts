// `jest-debrief/setup` runs inside Jest's sandbox and is compiled anew for each test file, so it holds almost no code.
// It loads the rest from outside the sandbox.
import type Module from 'module';
import type * as Host from './jest/worker/host';

/** Text, bytes, or a file, which is read at once. */
export type AttachmentBody = string | ArrayBuffer | ArrayBufferView | {path: string};

type Attach = ReturnType<typeof Host.connect>;

// Jest gives each module this variable, except under `injectGlobals: false`.
declare const jest: {requireActual(name: string): unknown; unmock(name: string): unknown} | undefined;

function connect(): Attach {
  const jestObject = typeof jest === 'undefined' ? undefined : jest;
  const require = (name: string): unknown => module.require(name);
  const requireActual = (name: string): unknown =>
    jestObject ? jestObject.requireActual(name) : require(name);
  // Mocks, transforms and coverage do not affect Node's own loader. Jest 25 and 26 do not accept the `node:` prefix.
  const loader = requireActual('module') as typeof Module & {_load(file: string, parent: null): unknown};
  const host = loader._load(`${__dirname}/build/workerHost.js`, null) as typeof Host;
  return host.connect({jest: jestObject, require, requireActual, file: __filename, global: globalThis});
}

let attachInHost: Attach;
try {
  attachInHost = connect();
} catch {
  // A fault in reporting must not fail a test. The reporter warns if a project lists this file and nothing is recorded.
}

/**
 * Adds something to the report, under the test that is running or else under its file. It never throws, and does
 * nothing in a run without the reporter.
 */
export function attach(name: string, body: AttachmentBody, contentType?: string): void {
  attachInHost?.(name, body, contentType);
}

// Preloads, the configuration and `globalSetup` have run before Jest loads any of our code.
import {EventEmitter} from 'node:events';
import inspector from 'node:inspector';
import {fileURLToPath} from 'node:url';
import {inspect, types} from 'node:util';
import {runInNewContext} from 'node:vm';
import {isAbsolute} from '../io/realFs';
import {shortHash} from './Input';
import {loadedPartsOfNode} from './watch/nodeBindings';

/** Nothing can have been loaded before this time. */
export const PROCESS_START = performance.timeOrigin;

export const loadedCommonJsFiles = (): string[] =>
  Object.keys(require.cache).filter(file => isAbsolute(file));

/** Node has no list of its ES modules, but V8 tells a debugger of every script. That takes some tens of milliseconds. */
export function loadedEsModuleFiles(): string[] {
  if (!loadedPartsOfNode().includes('internal/modules/esm/module_job')) return [];
  const files: string[] = [];
  const session = new inspector.Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({params: {isModule, url, executionContextAuxData}}) => {
    // In band, a test file may have run by now.
    const isInSandbox = Reflect.get(executionContextAuxData ?? {}, 'isDefault') === false;
    if (isModule && !isInSandbox && url.startsWith('file:')) files.push(fileURLToPath(url));
  });
  session.post('Debugger.enable');
  session.disconnect();
  return files;
}

export const hasPreloadsIn = (options = ''): boolean => /(^|\s)"?(-r|--require|--import)\b/.test(options);

export const hasPreloads = (): boolean => [...process.execArgv, process.env.NODE_OPTIONS].some(hasPreloadsIn);

/** Each piece of data in the values. It calls no getter, and leaves out live objects such as servers. */
function* dataIn(values: unknown[]): Generator<string> {
  const seen = new Set<unknown>([globalThis]);
  for (const value of values) {
    if (typeof value === 'function' || value instanceof EventEmitter || seen.has(value)) continue;
    if (typeof value !== 'object' || value === null) {
      yield `${typeof value} ${String(value)}`;
      continue;
    }
    seen.add(value);
    if (ArrayBuffer.isView(value)) {
      yield shortHash(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      continue;
    }
    // This shows what has no properties, such as a date or a URL.
    yield inspect(value, {depth: 0, breakLength: Infinity});
    if (types.isMap(value) || types.isSet(value)) values.push([...value]);
    for (const [name, {value: member}] of Object.entries<{value?: unknown}>(
      Object.getOwnPropertyDescriptors(value),
    )) {
      values.push(name, member);
    }
  }
}

/** The data that has been put on the global object, where a test environment takes it from. It may have come from anywhere. */
export function dataOfGlobals(): string[] {
  const standard = runInNewContext('globalThis') as object;
  const added = Object.entries<{value?: unknown}>(Object.getOwnPropertyDescriptors(globalThis)).filter(
    // Node's own are functions or getters.
    ([name, {value}]) =>
      !(name in standard) &&
      ![undefined, globalThis].includes(value as undefined) &&
      typeof value !== 'function',
  );
  return [...dataIn(added.flatMap(([name, {value}]) => [name, value]))];
}

import {createRequire} from 'node:module';

const load = createRequire(__filename);

const MODULES = ['fs', 'fs/promises', 'path', 'os', 'util', 'stream', 'zlib', 'crypto', 'child_process'];

interface Property {
  owner: object;
  name: string;
  value: unknown;
}

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isObjectOrFunction = (value: unknown): boolean => Object(value) === value;

function writableProperties(owner: object, isWanted: (value: unknown) => boolean): Property[] {
  return Object.getOwnPropertyNames(owner).flatMap(name => {
    // Reading the descriptor avoids calling a getter. Some of Node's getters load a module or print a
    // warning.
    const {value, writable} = Object.getOwnPropertyDescriptor(owner, name) as {
      value: unknown;
      writable?: boolean;
    };
    return writable && isWanted(value) ? [{owner, name, value}] : [];
  });
}

/** Sets each property to its value. Returns the properties that this changed, with their previous values. */
function setProperties(properties: readonly Property[]): Property[] {
  const replaced: Property[] = [];
  for (const {owner, name, value} of properties) {
    const previous: unknown = Reflect.get(owner, name);
    if (previous === value) continue;
    const wasSet = Reflect.set(owner, name, value);
    if (wasSet) replaced.push({owner, name, value: previous});
  }
  return replaced;
}

function changeDirectory(folder: string): void {
  try {
    process.chdir(folder);
  } catch {
    // The folder was removed, or this is a worker thread, which cannot change it. Absolute paths still work.
  }
}

/**
 * Saves Node's modules, the globals and the working directory, so that they can be put back. Tests that run in Jest's
 * main process (`--runInBand`) share these with the reporter, its libraries and Node's module loader, and may leave
 * stubs on them.
 */
export class ProcessSnapshot {
  readonly #cwd = process.cwd();
  readonly #properties: Property[];

  /**
   * The `write` method of each of `streams` is saved too. Leave out a stream whose `write` Jest itself
   * replaces.
   */
  constructor(streams: NodeJS.WriteStream[]) {
    const modules = MODULES.map(name => load(`node:${name}`) as object);
    const owners = [...modules, process, console, Buffer, Date, JSON, Math];
    this.#properties = [
      ...owners.flatMap(owner => writableProperties(owner, isFunction)),
      ...writableProperties(globalThis, isObjectOrFunction),
      ...streams.map(stream => ({owner: stream, name: 'write', value: Reflect.get(stream, 'write')})),
      {owner: process, name: 'env', value: {...process.env}},
    ];
  }

  /**
   * Puts the saved state back. Returns a function that undoes this for the properties, because something other than a
   * test may have changed them on purpose.
   */
  restore(): () => void {
    const replaced = setProperties(this.#properties);
    changeDirectory(this.#cwd);
    return () => {
      setProperties(replaced);
    };
  }
}

// Node's own loader loads the code outside the sandbox. The modules themselves are heard as it reads them.
import Module, {createRequire, isBuiltin} from 'node:module';
import {getOrCreate} from '../../base/records';
import {dirname, isAbsolute, join, resolve} from '../../io/realFs';
import {ABSENT, type ImportSubject, type Input} from '../Input';

export interface Load {
  request: string;
  parent?: NodeJS.Module | null;
}

type Original = (...args: unknown[]) => unknown;

function intercept(name: string, around: (call: () => unknown, args: unknown[]) => unknown): void {
  const apply = (target: Original, receiver: unknown, args: unknown[]): unknown =>
    around(() => Reflect.apply(target, receiver, args), args);
  Reflect.set(Module, name, new Proxy(Reflect.get(Module, name) as Original, {apply}));
}

/** `around` makes the call, and returns the module's exports. */
export const aroundLoading = (around: (load: Load, call: () => unknown) => unknown): void =>
  intercept('_load', (call, [request, parent]) => around({request, parent} as Load, call));

export const isRelative = (request: string): boolean =>
  /^\.\.?($|[\\/])/.test(request) || isAbsolute(request);

/** `around` makes the call, which throws if nothing is found. */
export const aroundResolving = (around: (subject: ImportSubject, call: () => string) => string): void =>
  intercept('_resolveFilename', (call, [name, parent, , options]) => {
    const from = (parent as NodeJS.Module | undefined)?.filename;
    if (typeof name !== 'string' || !from || isBuiltin(name)) return call();
    const paths = (options as ImportSubject['options'])?.paths;
    const subject: ImportSubject = {kind: 'require', path: dirname(from), name};
    return around(
      Array.isArray(paths) ? {...subject, options: {paths: [...paths]}} : subject,
      call as () => string,
    );
  });

/** The paths at which Node looks for a relative request. Jest adds extensions while it loads an environment. */
export function candidatesOf({path, name, options}: ImportSubject): string[] {
  const extensions = Object.keys(require.extensions);
  return (options?.paths ?? [path]).flatMap(folder => {
    const base = resolve(folder, name);
    const withExtensions = [base, join(base, 'index')].flatMap(each => extensions.map(end => each + end));
    return [base, join(base, 'package.json'), ...withExtensions];
  });
}

const requiresByFolder = new Map<string, NodeJS.Require>();

const requireFrom = (folder: string): NodeJS.Require =>
  getOrCreate(requiresByFolder, folder, () => createRequire(join(folder, 'importer')));

/** Node's own search, past the hooks that code may have put on `require.resolve`. It does not know a package's `imports`. */
function findUnhooked({path, name, options}: ImportSubject): string | false {
  const folders = (options?.paths ?? [path]).flatMap(folder => requireFrom(folder).resolve.paths(name) ?? []);
  try {
    return (Reflect.get(Module, '_findPath') as (name: string, folders: string[]) => string | false)(
      name,
      folders,
    );
  } catch {
    return false;
  }
}

/** Jest's main process may have hooks that a worker lacks, such as those of ts-node. So hooks are asked only where one has acted. */
export const requireInput = (subject: ImportSubject, target?: string): Input & ImportSubject => ({
  ...subject,
  ...(target && target !== findUnhooked(subject) && {options: {...subject.options, isHooked: true}}),
  fingerprint: target ?? ABSENT,
});

export function requireFingerprint(subject: ImportSubject): string {
  const {path, name, options} = subject;
  try {
    return (!options?.isHooked && findUnhooked(subject)) || requireFrom(path).resolve(name, options);
  } catch {
    return ABSENT;
  }
}

// Node's own loader loads the code outside the sandbox. The modules themselves are heard as it reads them.
import Module, {createRequire, isBuiltin} from 'node:module';
import {dirname, isAbsolute, join, resolve} from '../../io/realFs';
import {ABSENT, type ImportSubject} from '../Input';
import {portablePath} from '../portable';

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

export const targetFingerprint = (folder: string, target?: string | null): string =>
  target ? `./${portablePath(folder, target)}` : ABSENT;

export function requireFingerprint({path, name, options}: ImportSubject): string {
  try {
    return targetFingerprint(path, createRequire(join(path, 'importer')).resolve(name, options));
  } catch {
    return ABSENT;
  }
}

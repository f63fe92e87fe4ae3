// The worker records where each import led, and the runner works that out again in the same way.
import {join} from '../../io/realFs';
import {ABSENT, type ImportSubject} from '../../reuse/Input';
import type {Resolver} from '../internals/moduleLoading';

interface Targets {
  module: string | null;
  /** The mock at the project's root that would take the module's place. */
  mock: string | null;
}

function orNull(find: () => string | null): string | null {
  try {
    return find();
  } catch {
    return null;
  }
}

export function resolveImport(resolver: Resolver, {path, name, options}: ImportSubject): Targets {
  const from = join(path, 'importer');
  const findMock = resolver.getMockModule.bind(resolver) as (...args: unknown[]) => string | null;
  return {
    module: orNull(() =>
      options?.paths
        ? resolver.resolveModuleFromDirIfExists(path, name, options)
        : resolver.resolveModule(from, name, options),
    ),
    mock: orNull(() => findMock(from, name, options)),
  };
}

export const importFingerprint = ({module, mock}: Targets): string =>
  (module ?? ABSENT) + (mock ? `\n${mock}` : '');

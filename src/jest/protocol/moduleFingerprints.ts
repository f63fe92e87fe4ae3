// The worker records these fingerprints, and the runner works them out again in the same way.
import fs from 'node:fs';
import path from 'node:path';
import {readBytes} from '../../io/realFs';
import {fingerprintOf} from '../../reuse/fingerprints';
import {shortHash} from '../../reuse/Input';
import {transformKeyOf, type ResolveOptions, type Resolver} from '../internals/moduleLoading';
import type {ScriptTransformer} from '../internals/runtime';

const {sep} = path;

/** The subject of an input of the kind `import`. */
export type Import = [folder: string, specifier: string, options?: ResolveOptions];

/** The module to which an import leads, and the mock at the project's root that would take its place. */
export function resolveImport(resolver: Resolver, [folder, specifier, options]: Import): (string | null)[] {
  const from = `${folder}${sep}importer`;
  const orNull = (find: () => string | null): string | null => {
    try {
      return find();
    } catch {
      return null;
    }
  };
  const findMock = resolver.getMockModule.bind(resolver) as (...args: unknown[]) => string | null;
  return [
    orNull(() =>
      options?.paths
        ? resolver.resolveModuleFromDirIfExists(folder, specifier, options)
        : resolver.resolveModule(from, specifier, options),
    ),
    orNull(() => findMock(from, specifier, options)),
  ];
}

/**
 * The transformer's own cache key, and the other files whose time of change went into it, as with the types that ts-jest
 * checks. Their content is put in place of that time, so that the key survives a fresh checkout.
 */
export function transformOf(
  transformer: ScriptTransformer,
  file: string,
): {fingerprint: string; otherFiles: string[]} {
  const otherFiles: string[] = [];
  const {statSync} = fs;
  const statWithContent = (statted: string, options?: fs.StatSyncOptions): unknown => {
    const stats = statSync(statted, options);
    const get = (): number => {
      otherFiles.push(statted);
      return Buffer.from(fingerprintOf('content', statted)).reduce(
        (sum, byte) => (sum * 131 + byte) % 2 ** 45,
        0,
      );
    };
    return stats && Object.defineProperty(stats, 'mtimeMs', {get, configurable: true});
  };
  Object.assign(fs, {statSync: statWithContent});
  try {
    const key = transformKeyOf(transformer, file, () => readBytes(file).toString());
    return {fingerprint: key === undefined ? '' : shortHash(key), otherFiles};
  } finally {
    Object.assign(fs, {statSync});
  }
}

import {createRequire} from 'node:module';
import path from 'node:path';
import type * as Reporters from '@jest/reporters';
import {isVersionAtLeast} from '../../project/packages';
import {MissingInternalError, required} from './MissingInternalError';
import {IN_JEST_CORE} from './processRole';

/** The newest major version of Jest that this folder has been tested with. */
export const NEWEST_KNOWN_JEST = 30;

interface RunningJest {
  reporters: typeof Reporters;
  isAtLeast(major: number, minor?: number): boolean;
}

/**
 * Ways to find a file from which `@jest/reporters` resolves, best first. Each may throw. Under pnpm, only `@jest/core`
 * can resolve that package.
 */
function* startingPoints(): Generator<() => string> {
  const loadedCore = Object.keys(require.cache).find(file => IN_JEST_CORE.test(file));
  if (loadedCore) yield () => loadedCore;
  for (const file of [path.join(process.cwd(), 'package.json'), __filename]) {
    yield () => {
      const jestPackage = createRequire(file).resolve('jest/package.json');
      return createRequire(jestPackage).resolve('@jest/core/package.json');
    };
    yield () => file;
  }
}

function findJest(): {jest: RunningJest; requireFromCore: NodeJS.Require} | undefined {
  for (const startingPoint of startingPoints()) {
    try {
      const requireFromCore = createRequire(startingPoint());
      const {version} = requireFromCore('@jest/reporters/package.json') as {version: string};
      const reporters = requireFromCore('@jest/reporters') as typeof Reporters;
      const isAtLeast = (major: number, minor?: number): boolean => isVersionAtLeast(version, major, minor);
      return {jest: {reporters, isAtLeast}, requireFromCore};
    } catch {
      // Jest is not installed there, so the next place is tried.
    }
  }
  return undefined;
}

const found = findJest();

/** The copy of Jest that is running, which may be any version. Undefined where no Jest is installed. */
export const runningJest = found?.jest;

export const resolveFromJest = (name: string): string =>
  required(found?.requireFromCore, 'package @jest/core').resolve(name);

/** Loads one of the packages that the running Jest is made of, as `@jest/core` or else `dependent` would. */
export function requireFromJest(name: string, dependent?: string): unknown {
  const requireFromCore = required(found?.requireFromCore, 'package @jest/core');
  try {
    return dependent ? createRequire(requireFromCore.resolve(dependent))(name) : requireFromCore(name);
  } catch {
    throw new MissingInternalError(`package ${name}`);
  }
}

import {createRequire} from 'node:module';
import path from 'node:path';
import type * as Reporters from '@jest/reporters';
import {isVersionAtLeast} from '../../project/packages';

interface RunningJest {
  reporters: typeof Reporters;
  isAtLeast(major: number, minor?: number): boolean;
  /** Loads one of the packages that Jest is made of. */
  load: NodeJS.Require;
}

const LOADED_CORE = /[\\/](@jest[\\/]core|jest-core)[\\/]build[\\/]/;

/** Files from which `@jest/reporters` may resolve, best first. Under pnpm, only `@jest/core` can see it. */
function* startingPoints(): Generator<() => string> {
  const loadedCore = Object.keys(require.cache).find(file => LOADED_CORE.test(file));
  if (loadedCore) yield () => loadedCore;
  for (const from of [path.join(process.cwd(), 'package.json'), __filename]) {
    yield () =>
      createRequire(createRequire(from).resolve('jest/package.json')).resolve('@jest/core/package.json');
    yield () => from;
  }
}

function findJest(): RunningJest | undefined {
  for (const startingPoint of startingPoints()) {
    try {
      const load = createRequire(startingPoint());
      const {version} = load('@jest/reporters/package.json') as {version: string};
      return {
        reporters: load('@jest/reporters') as typeof Reporters,
        load,
        isAtLeast: (major, minor) => isVersionAtLeast(version, major, minor),
      };
    } catch {
      // Not installed there: try the next place.
    }
  }
  return undefined;
}

/** The copy of Jest that is running, which may be any version. Undefined where no Jest is installed. */
export const runningJest = findJest();

/** Jest's own command started the run, and so decides how the process ends. A caller of `runCLI` may go on to other work. */
export const jestOwnsProcess = (): boolean =>
  Object.keys(require.cache).some(file => /[\\/]jest-cli[\\/]build[\\/]/.test(file));

/** Whether Jest itself has called this reporter hook. Otherwise a program or another reporter drives the hooks. */
export function isCalledByJest(hook: (...args: never[]) => unknown): boolean {
  const holder: {stack?: unknown} = {};
  Error.captureStackTrace(holder, hook);
  const [, caller = ''] = String(holder.stack).split('\n', 2);
  return caller.includes('ReporterDispatcher');
}

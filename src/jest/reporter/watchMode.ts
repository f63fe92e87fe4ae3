import path from 'node:path';
import type {TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import {isWatchMode} from '../invocation/mode';

const WATCHER_SETTLE_MS = 750;

function isWatched(file: string, {config}: TestContext): boolean {
  return (
    config.moduleFileExtensions.includes(path.extname(file).slice(1)) &&
    config.roots.some(root => file.startsWith(root + path.sep)) &&
    ![...config.watchPathIgnorePatterns, ...config.modulePathIgnorePatterns].some(pattern =>
      new RegExp(pattern).test(file),
    )
  );
}

/**
 * In watch mode, a change to a file with a module's extension starts a new run, unless Jest sees it during a run. If an
 * output is such a file, the run is kept open until the watcher has seen it.
 */
export async function letWatcherSettle(
  config: Config.GlobalConfig,
  contexts: Set<TestContext>,
  files: string[],
): Promise<void> {
  if (!isWatchMode(config)) return;
  const candidates = files.filter(file => !file.includes(config.coverageDirectory));
  // A run without tests has no contexts to ask.
  const watched = (file: string): boolean =>
    contexts.size === 0 || [...contexts].some(context => isWatched(file, context));
  if (candidates.some(watched)) await new Promise(resolve => setTimeout(resolve, WATCHER_SETTLE_MS));
}

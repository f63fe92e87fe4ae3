import type {Config} from '@jest/types';
import {normalizePath} from '../../base/paths';
import {cached} from '../../base/records';
import {userFrames} from '../../failures/stack';
import type {ConsoleWarning, SourceLine} from '../../model/testFile';

// The groups are a frame's function, its file and its line.
const FRAME = /^\s*at (?:(.*?) \()?(.+):(\d+):\d+\)?$/gm;
/** Whatever is installed as a method of the console, such as a wrapper of Sentry's, has the console as its receiver. */
const METHOD_OF_CONSOLE = /^(console|(Buffered|Custom|Null)?Console)\./;
const MAX_WRAPPER_FRAMES = 8;
/** Jest's spies and fake timers pass a call on. Our own code is outside `node_modules` if the package is linked. */
const PASSES_CALL_ON =
  /\/node_modules\/(@jest\/|@sinonjs\/|jest-(mock|util|runtime)\/)|\/build\/(workerHost|trackingRuntime)\.js$/;

const setupFilesOf = cached(
  ({setupFiles = [], setupFilesAfterEnv = []}: Config.ProjectConfig) =>
    new Set([...setupFiles, ...setupFilesAfterEnv].map(normalizePath)),
);

/** A setup file often wraps the console. */
const isInSetupFile = (path: string, project?: Config.ProjectConfig): boolean =>
  project !== undefined && setupFilesOf(project).has(path);

/** The innermost of the user's lines. One in a setup file counts only if there is no other. */
export function chooseWarningLine(
  lines: Iterable<SourceLine>,
  project?: Config.ProjectConfig,
): SourceLine | undefined {
  let first: SourceLine | undefined;
  for (const {path, line} of lines) {
    if (!isInSetupFile(path, project)) return {path, line};
    first ??= {path, line};
  }
  return first;
}

export function* userLinesIn(stack = ''): Generator<SourceLine> {
  for (const {point} of userFrames(stack)) {
    if (!PASSES_CALL_ON.test(point.path)) yield {path: point.path, line: point.line};
  }
}

/** Undefined unless the call that logged is in a package. */
function placeInPackage(stack = ''): string | undefined {
  const frames = [...stack.matchAll(FRAME)];
  const lastWrapper = frames
    .slice(0, MAX_WRAPPER_FRAMES)
    .findLastIndex(([, name = '']) => METHOD_OF_CONSOLE.test(name));
  for (const [, , file = '', line] of frames.slice(lastWrapper + 1)) {
    const path = normalizePath(file);
    if (file.startsWith('node:') || PASSES_CALL_ON.test(path)) continue;
    const parts = path.split('/node_modules/');
    return parts.length > 1 ? `${parts.at(-1)}:${line}` : undefined;
  }
  return undefined;
}

export const placesOfWarning = (
  stack?: string,
  project?: Config.ProjectConfig,
): Pick<ConsoleWarning, 'location' | 'loggedAt'> => ({
  location: chooseWarningLine(userLinesIn(stack), project),
  loggedAt: placeInPackage(stack),
});

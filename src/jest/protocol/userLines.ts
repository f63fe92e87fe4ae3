import type {Config} from '@jest/types';
import {normalizePath} from '../../base/paths';
import {cached} from '../../base/records';
import {userFrames} from '../../failures/stack';
import type {SourceLine} from '../../model/testFile';

const setupFilesOf = cached(
  ({setupFiles = [], setupFilesAfterEnv = []}: Config.ProjectConfig) =>
    new Set([...setupFiles, ...setupFilesAfterEnv].map(normalizePath)),
);

/** The innermost of the user's lines. A setup file often wraps the console, so it counts only if there is no other. */
export function chooseWarningLine(
  lines: Iterable<SourceLine>,
  project?: Config.ProjectConfig,
): SourceLine | undefined {
  let first: SourceLine | undefined;
  for (const {path, line} of lines) {
    if (!project || !setupFilesOf(project).has(path)) return {path, line};
    first ??= {path, line};
  }
  return first;
}

export function* userLinesIn(stack = ''): Generator<SourceLine> {
  for (const {point} of userFrames(stack)) {
    // This is in node_modules too, unless the package is linked.
    if (!/\/build\/(workerHost|trackingRuntime)\.js$/.test(point.path)) {
      yield {path: point.path, line: point.line};
    }
  }
}

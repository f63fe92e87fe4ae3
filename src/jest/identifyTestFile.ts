import type {Test} from '@jest/reporters';
import {relativePath} from '../base/paths';
import type {TestFile} from '../model/testFile';

function projectName(test: Test): string | undefined {
  // Up to Jest 25, `displayName` can be a plain string.
  const name = test.context?.config.displayName as string | {name: string} | undefined;
  return typeof name === 'string' ? name : name?.name;
}

/** The root-relative path and the project name that identify a test file. Jest's `Test` is a file, not a test case. */
export function identifyTestFile(test: Test, rootDir: string): Pick<TestFile, 'path' | 'project'> {
  const project = projectName(test);
  const path = relativePath(rootDir, test.path);
  return project ? {path, project} : {path};
}

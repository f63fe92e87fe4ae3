import type * as Core from '@jest/core';
import type {TestContext} from '@jest/reporters';
import {required} from './MissingInternalError';
import {requireFromJest} from './runningJest';

/** True in a real run. Results that a program replays to the reporter come without Jest's map of the project's files. */
export const hasFileMap = (context?: TestContext): boolean => Boolean(context?.hasteFS);

const allProjectFiles = (context: TestContext): string[] =>
  required(context.hasteFS.getAllFiles?.(), 'hasteFS.getAllFiles');

/** The absolute path of every test file of a project, by Jest's own search, whether or not it was run. */
export function allTestFiles(context: TestContext): string[] {
  const {SearchSource} = requireFromJest('@jest/core') as Partial<typeof Core>;
  const search = new (required(SearchSource, 'SearchSource'))(context);
  const isTestFile = required(search.isTestFilePath?.bind(search), 'SearchSource.isTestFilePath');
  return allProjectFiles(context).filter(file => isTestFile(file));
}

import type {TestResult} from '@jest/reporters';
import type {Config} from '@jest/types';
import {getOrCreate} from '../../base/records';
import type {TestOutcome} from '../../diagnose/Experiments';
import {existsSync, readBytes, resolve} from '../../io/realFs';
import type {Titles} from '../../model/testFile';
import {declarationFinder} from '../../quarantine/declarations';
import {originOf, type ErrorContext, type ErrorOrigin} from '../../quarantine/errorOrigin';
import {runningJest} from '../internals/runningJest';
import {listsSetupFile} from '../protocol/listsSetupFile';
import {testKeys, type FileReport} from '../protocol/FileReport';

type Assertion = TestResult['testResults'][number];

export const titlesOf = ({ancestorTitles, title}: Assertion): Titles => ({ancestors: ancestorTitles, title});

/** From Jest 30.5, jest-circus runs each test in an asynchronous context, and looks there when an error is uncaught. */
const tracesLateErrors = ({testRunner}: Config.ProjectConfig): boolean =>
  testRunner.includes('jest-circus') && runningJest?.isAtLeast(30, 5) === true;

/**
 * Returns a function that says where each error of one of the file's tests comes from. What the setup file has seen counts
 * first, and the stack decides the rest.
 */
export function errorOriginsIn(
  assertions: readonly Assertion[],
  project: Config.ProjectConfig,
  errorSources: FileReport['errorSources'],
): (assertion: Assertion) => ErrorOrigin[] {
  const finders = new Map<string, ReturnType<typeof declarationFinder>>();
  const finderFor = (path: string): ReturnType<typeof declarationFinder> =>
    getOrCreate(finders, path, () => {
      const file = resolve(project.rootDir, path);
      return declarationFinder(existsSync(file) ? readBytes(file).toString() : '', path);
    });
  const context: ErrorContext = {
    tests: assertions.map(titlesOf),
    declarationAt: ({path, line, column}) => finderFor(path)(line, column),
    jestTracesLateErrors: tracesLateErrors(project),
  };
  const keyOf = testKeys();
  const sourcesByTest = new Map(
    assertions.map(each => [each, errorSources?.get(keyOf(each.ancestorTitles, each.title))]),
  );

  return assertion => {
    const errors = assertion.failureMessages;
    const seen = sourcesByTest.get(assertion);
    // Sources and errors are paired by position, which fails if something has added or removed an error.
    const sources = seen?.length === errors.length ? seen : [];
    return errors.map((error, position) => {
      const source = sources[position] ?? 'unknown';
      if (source === 'unknown') return originOf(error, titlesOf(assertion), context);
      return source === 'beforeAll' || source === 'afterAll' ? 'hook' : 'test';
    });
  };
}

/** What keeps the quarantine from setting aside a failure with errors of these origins, if anything does. */
export function obstacleToQuarantine(
  origins: ErrorOrigin[],
  project: Config.ProjectConfig,
): TestOutcome['obstacleToQuarantine'] {
  if (origins.every(origin => origin === 'test')) return undefined;
  const isOnlyUnknown = origins.every(origin => origin === 'test' || origin === 'unknown');
  return isOnlyUnknown && !listsSetupFile(project) ? 'noSetupFile' : 'notOwnError';
}

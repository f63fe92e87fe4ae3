import type {TestContext} from '@jest/reporters';
import {hasFileMap} from '../internals/fileMap';
import {MissingInternalError} from '../internals/MissingInternalError';
import {projectIdOf} from '../internals/projectId';

const warning = (whatIsOff: string, member: string): string =>
  `${whatIsOff}: ${new MissingInternalError(member).message}.`;

/**
 * Results that a program replays to the reporter lack these members, so the code that uses them does without in silence.
 * In a run of Jest itself, their absence needs a warning.
 */
export function missingMemberWarnings(contexts: readonly TestContext[]): string[] {
  const warnings: string[] = [];
  if (!contexts.every(hasFileMap)) {
    const whatIsOff =
      "Files that hang are not named, and only Jest's flags tell whether this run had all tests";
    warnings.push(warning(whatIsOff, 'Context.hasteFS'));
  }
  if (!contexts.every(({config}) => projectIdOf(config))) {
    warnings.push(warning("Projects that run the same file may get each other's logs", 'ProjectConfig.id'));
  }
  return warnings;
}

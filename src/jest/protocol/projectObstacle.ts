import type {Config} from '@jest/types';
import {hasJestsOwnRunner, listsSetupFile} from './listsSetupFile';

/** Why `fastCoverage` leaves a project alone. The reporter and the setup file both use this, so that they agree. */
export function projectObstacle(project: Config.ProjectConfig): string | undefined {
  if (!hasJestsOwnRunner(project)) return `the runner is ${project.runner}`;
  if (!listsSetupFile(project)) return "setupFilesAfterEnv does not list 'jest-debrief/setup'";
  return undefined;
}

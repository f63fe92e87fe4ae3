import path from 'node:path';
import type {Config} from '@jest/types';
import {resolveFromJest} from '../internals/runningJest';
import type {TrackingSettings} from '../protocol/TrackingSettings';
import type {RunSetup} from './RunSetup';

export const TRACKING_RUNTIME = path.join(__dirname, 'build', 'trackingRuntime.js');
const MATCHES_NOTHING = '(?!)';

/** A copy of a project's configuration under which workers can record what each test file depends on. */
export function trackedProject(
  project: Config.ProjectConfig,
  {config, checkout, reuse}: RunSetup,
): Config.ProjectConfig {
  const settings: TrackingSettings = {
    checkoutRoot: checkout.root,
    projectFolders: [config.rootDir, project.rootDir, ...project.roots],
    cacheDirectory: project.cacheDirectory,
    ignoreEnv: reuse.ignoreEnv,
    trustAddOns: reuse.trustAddOns,
    runnerFile: resolveFromJest('jest-runner'),
  };
  return {
    ...project,
    runtime: TRACKING_RUNTIME,
    transform: [[MATCHES_NOTHING, TRACKING_RUNTIME, {...settings}], ...project.transform],
    // Jest would otherwise start to cache the files of a project that has no transformer.
    transformIgnorePatterns: project.transform.length > 0 ? project.transformIgnorePatterns : ['.'],
  };
}

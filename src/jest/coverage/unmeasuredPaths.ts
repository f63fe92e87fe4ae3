// Under --changedSince and the like, Jest adds the untested files only of projects in which it has found a related test.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';
import type {TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {readConfiguration} from '../internals/configuration';
import {projectIdOf} from '../internals/projectId';
import {wouldCover} from '../internals/untestedFiles';
import {argsAreJests, flagValues} from '../invocation/commandLine';

/** The changed files that `collectCoverageFrom` names, in the other projects. No test runs them. */
export async function findUnmeasuredPaths(
  config: Config.GlobalConfig,
  contexts: TestContext[],
  changedFiles: Iterable<string> = [],
): Promise<string[]> {
  const given = config.findRelatedTests ? config.nonFlagArgs.map(arg => resolve(arg)) : [...changedFiles];
  const hasEveryProject = contexts.length >= Math.max(1, config.projects?.length ?? 0);
  if (given.length === 0 || hasEveryProject || !config.collectCoverageFrom?.length) return [];
  const [configFlag] = flagValues(process.argv, '--config', '-c');
  const inFile = await readConfiguration(
    argsAreJests(process.argv) ? process.cwd() : config.rootDir,
    configFlag,
  );
  const withTests = contexts.map(context => projectIdOf(context.config));
  const others = inFile?.configs.filter(project => !withTests.includes(projectIdOf(project))) ?? [];
  return given
    .filter(file => existsSync(file) && others.some(project => wouldCover(file, project, config)))
    .map(file => relativePath(config.rootDir, file));
}

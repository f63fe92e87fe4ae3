// Jest adds the untested files only of projects that have a test in the run.
import {existsSync} from 'node:fs';
import {resolve} from 'node:path';
import type {TestContext} from '@jest/reporters';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import type {Git} from '../../project/Git';
import {readConfiguration} from '../internals/configuration';
import {projectIdOf} from '../internals/projectId';
import {wouldCover} from '../internals/untestedFiles';
import {argsAreJests, flagValues} from '../invocation/commandLine';

function isSelected({displayName}: Config.ProjectConfig): boolean {
  const [selected, ignored] = ['--selectProjects', '--ignoreProjects'].map(flag =>
    flagValues(process.argv, flag),
  );
  const name = displayName?.name ?? '';
  return !ignored?.includes(name) && (!selected?.length || selected.includes(name));
}

interface Search {
  git: Git;
  /** The filter that left tests out. */
  filter?: string;
  /** Under --changedSince and the like. */
  changedFiles?: Set<string>;
}

/** The files of which it is known that a project without a test in the run has none for them. */
async function candidatesOf(
  config: Config.GlobalConfig,
  {git, filter, changedFiles}: Search,
): Promise<string[]> {
  if (config.findRelatedTests) return config.nonFlagArgs.map(arg => resolve(arg));
  if (changedFiles || filter) return [...(changedFiles ?? [])];
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const names = await git.optional(['changed lines in projects without tests'], () => git.run(args));
  return names?.split('\0').map(name => resolve(config.rootDir, name)) ?? [];
}

/** The files that `collectCoverageFrom` names in the other projects. Another shard may have their coverage. */
export async function findUnmeasuredPaths(
  config: Config.GlobalConfig,
  contexts: TestContext[],
  search: Search,
): Promise<string[]> {
  const candidates = await candidatesOf(config, search);
  if (candidates.length === 0) return [];
  const [configFlag] = flagValues(process.argv, '--config', '-c');
  const inFile = await readConfiguration(
    argsAreJests(process.argv) ? process.cwd() : config.rootDir,
    configFlag,
  );
  const withTests = contexts.map(context => projectIdOf(context.config));
  const others =
    inFile?.configs.filter(project => isSelected(project) && !withTests.includes(projectIdOf(project))) ?? [];
  return candidates
    .filter(file => others.some(project => wouldCover(file, project, config)) && existsSync(file))
    .map(file => relativePath(config.rootDir, file));
}

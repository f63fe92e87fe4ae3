import path from 'node:path';
import type {Config} from '@jest/types';
import {isAbsolutePath, normalizePath, relativePath} from '../../base/paths';
import {isRecord} from '../../base/records';
import type {Run} from '../../model/run';
import type {Options} from '../../options/table';
import {packageName} from '../../project/packages';
import type {Plan} from '../../shards/plan';
import {portableHash, portableOptions, portableThresholds} from '../../shards/portable';
import type {ShardHeader} from '../../shards/format/schemas';
import {flagValues, testPathPatterns} from './commandLine';
import {configText} from './configText';
import {globalFallsBackToAllFiles, jestThresholds} from '../coverage/jestThresholds';
import {requestedFilter, selectingFlags} from './selection';

const SELECTING_FIELDS = ['displayName', 'testMatch', 'testRegex', 'testPathIgnorePatterns'];
const SETTING_FIELDS = [
  'globals',
  'moduleNameMapper',
  'setupFiles',
  'setupFilesAfterEnv',
  'testEnvironment',
  'testEnvironmentOptions',
  'transform',
  'modulePathIgnorePatterns',
  'moduleFileExtensions',
];

/** What decides which tests a project has, and where they run. */
function selectionOf(project: unknown): unknown {
  if (!isRecord(project)) return project;
  const {rootDir, roots, testEnvironment} = project as Partial<Config.ProjectConfig>;
  const relativeRoots = roots?.map(root =>
    rootDir && isAbsolutePath(rootDir) ? relativePath(rootDir, root) : root,
  );
  return [
    relativeRoots,
    testEnvironment?.includes('jsdom'),
    ...SELECTING_FIELDS.map(field => project[field]),
  ];
}

const settingsOf = (project: unknown): unknown =>
  isRecord(project) ? SETTING_FIELDS.map(field => project[field]) : project;

export interface ShardSettings {
  config: Config.GlobalConfig;
  projectConfigs: Config.ProjectConfig[];
  options: Options;
  /** From this package's sequencer. */
  plan?: Plan;
}

function runsPerFile(projects: unknown[], used: Config.ProjectConfig[]): number {
  const names = projects.flatMap(project =>
    isRecord(project) ? JSON.stringify(project.displayName ?? null) : [],
  );
  const areNamedApart = used.every(project => project.displayName) && new Set(names).size === names.length;
  return areNamedApart ? 1 : Math.max(1, projects.length);
}

/** What a shard file says about Jest's command and configuration. */
export function describeShard(
  run: Run,
  {config, projectConfigs, options}: ShardSettings,
): Omit<ShardHeader, 'run'> {
  const {rootDir, projects = []} = config;
  const {shardIndex: index = 1, shardCount: total = 1} = config.shard ?? {};
  const [configFlag] = flagValues(process.argv, '--config', '-c');
  const configFile =
    configFlag && !configFlag.startsWith('{') ? relativePath(rootDir, path.resolve(configFlag)) : undefined;
  const selected = ['--selectProjects', '--ignoreProjects'].map(flag => flagValues(process.argv, flag));
  const patterns = testPathPatterns(config);
  const name = packageName(rootDir);

  const command = [
    name,
    run.origin.folder ?? '',
    configFile ?? configFlag,
    selected,
    patterns,
    config.testNamePattern,
    requestedFilter(config, process.argv),
    // A shard without tests has only these to tell its run by.
    ...selectingFlags(process.argv),
  ];
  const commandId = portableHash([command, projects.length > 1 && projects.map(selectionOf)], rootDir);
  // Where there are several projects, a shard sees only those from which it got a test.
  const [own] = projectConfigs;
  const configId = own && portableHash(projects.length <= 1 && selectionOf(own), rootDir);
  const settingsId = own && portableHash((projects.length > 1 ? projects : [own]).map(settingsOf), rootDir);

  const ofJest = config.collectCoverage ? jestThresholds(config) : undefined;
  return {
    ...{commandId, configId, settingsId, index, total},
    name: [name, configFile, ...selected.flat(), ...patterns].filter(Boolean).join(' ') || 'run',
    rerunId: {
      command: portableHash(command, rootDir),
      configText: portableHash(configText(rootDir, configFile), rootDir),
    },
    runsPerFile: runsPerFile(projects, projectConfigs),
    packageName: name,
    rootDir: normalizePath(rootDir),
    rootFromCwd: relativePath(process.cwd(), rootDir),
    options: portableOptions(options, rootDir),
    jestThresholds: ofJest && portableThresholds(ofJest, process.cwd(), rootDir),
    globalFallsBackToAllFiles: globalFallsBackToAllFiles(),
    coverage: run.coverage ? 'present' : config.collectCoverage ? 'missing' : 'off',
  };
}

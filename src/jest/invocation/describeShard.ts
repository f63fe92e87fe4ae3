import path from 'node:path';
import type {Config} from '@jest/types';
import {isAbsolutePath, normalizePath, relativePath} from '../../base/paths';
import {isRecord} from '../../base/records';
import type {PackageSources} from '../../model/packageSources';
import type {Run} from '../../model/run';
import type {Options} from '../../options/table';
import {packageName} from '../../project/packages';
import type {ShardPlan} from '../../shards/plan';
import {portableHash, portableOptions, portableThresholds} from '../../shards/portable';
import type {ShardHeader} from '../../shards/format/schemas';
import {flagValues, testPathPatterns} from './commandLine';
import {configText} from './configText';
import {globalFallsBackToAllFiles, jestThresholds} from '../coverage/jestThresholds';
import {requestedFilter, selectingFlags} from './selection';

/** The options of a Jest project that decide which test files it has. */
const TEST_SELECTION_FIELDS = ['displayName', 'testMatch', 'testRegex', 'testPathIgnorePatterns'];
/** The options of a Jest project that decide how its tests run. */
const TEST_SETTING_FIELDS = [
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

/** Released shard files have this value. */
const MULTI_PROJECT_CONFIG_ID = portableHash(false, '/');

export interface ShardSettings {
  config: Config.GlobalConfig;
  /** The projects from which this shard got a test file. */
  projectConfigs: Config.ProjectConfig[];
  options: Options;
  /** Present when this package's sequencer split the test files. */
  plan?: ShardPlan;
  /** Present under `runFile`, in a repository. */
  sources?: PackageSources;
  /** Says that the run file has replaced that of another configuration, if it has. */
  replacedRun?: string;
}

/** The values that decide which tests a project has, and whether they run in jsdom. */
function testSelectionOf(project: unknown): unknown {
  if (!isRecord(project)) return project;
  const {rootDir, roots, testEnvironment} = project as Partial<Config.ProjectConfig>;
  const relativeRoots = roots?.map(root =>
    rootDir && isAbsolutePath(rootDir) ? relativePath(rootDir, root) : root,
  );
  return [
    relativeRoots,
    testEnvironment?.includes('jsdom'),
    ...TEST_SELECTION_FIELDS.map(field => project[field]),
  ];
}

const testSettingsOf = (project: unknown): unknown =>
  isRecord(project) ? TEST_SETTING_FIELDS.map(field => project[field]) : project;

/**
 * How often one test file may appear under the same label. A label includes the project's name, so a file can appear
 * once for each project unless all projects have different names.
 */
function maxRunsPerFile(allProjects: unknown[], projectsWithTests: Config.ProjectConfig[]): number {
  const names = allProjects.flatMap(project =>
    isRecord(project) ? JSON.stringify(project.displayName ?? null) : [],
  );
  const haveDistinctNames =
    projectsWithTests.every(project => project.displayName) && new Set(names).size === names.length;
  return haveDistinctNames ? 1 : Math.max(1, allProjects.length);
}

/**
 * A shard without tests has neither id, because a reporter gets a project's configuration only with that project's
 * tests.
 */
function configurationIds({
  config,
  projectConfigs,
}: ShardSettings): Pick<ShardHeader, 'configId' | 'settingsId'> {
  const {rootDir, projects = []} = config;
  const [firstProject] = projectConfigs;
  if (!firstProject) return {};
  if (projects.length > 1) {
    // Each shard sees only the projects from which it got a test, so the ids must not depend on those. `commandId`
    // already covers the test selection of all projects, which leaves a constant for `configId`.
    return {
      configId: MULTI_PROJECT_CONFIG_ID,
      settingsId: portableHash(projects.map(testSettingsOf), rootDir),
    };
  }
  return {
    configId: portableHash(testSelectionOf(firstProject), rootDir),
    settingsId: portableHash([testSettingsOf(firstProject)], rootDir),
  };
}

function coverageStatus(run: Run, config: Config.GlobalConfig): ShardHeader['coverage'] {
  if (run.coverage) return 'present';
  return config.collectCoverage ? 'missing' : 'off';
}

/** Builds the part of a shard file's header that describes Jest's command line and configuration. */
export function describeShard(run: Run, settings: ShardSettings): Omit<ShardHeader, 'run'> {
  const {config, projectConfigs, options} = settings;
  const {rootDir, projects = []} = config;
  const {shardIndex: index = 1, shardCount: total = 1} = config.shard ?? {};
  // The value of `--config` is either a path or the configuration itself as JSON.
  const [configFlag] = flagValues(process.argv, '--config', '-c');
  const configFile =
    configFlag && !configFlag.startsWith('{') ? relativePath(rootDir, path.resolve(configFlag)) : undefined;
  const projectFilters = ['--selectProjects', '--ignoreProjects'].map(flag => flagValues(process.argv, flag));
  const pathPatterns = testPathPatterns(config);
  const nameOfPackage = packageName(rootDir);

  const commandWith = (filter: string | undefined): unknown[] => [
    nameOfPackage,
    run.origin.folder ?? '',
    configFile ?? configFlag,
    projectFilters,
    pathPatterns,
    config.testNamePattern,
    filter,
    // A shard without tests has no `configId`, so these flags are all that shows which run it belongs to.
    ...selectingFlags(process.argv),
  ];
  const command = commandWith(requestedFilter(config, process.argv));
  const firstCommand = commandWith(requestedFilter({...config, onlyFailures: false}, process.argv));
  const selectionOfProjects = projects.length > 1 ? projects.map(testSelectionOf) : false;
  const {configId, settingsId} = configurationIds(settings);
  const runName = [nameOfPackage, configFile, ...projectFilters.flat(), ...pathPatterns]
    .filter(Boolean)
    .join(' ');
  const coverageThreshold = config.collectCoverage ? jestThresholds(config) : undefined;
  return {
    commandId: portableHash([command, selectionOfProjects], rootDir),
    retryOf: config.onlyFailures ? portableHash([firstCommand, selectionOfProjects], rootDir) : undefined,
    configId,
    settingsId,
    index,
    total,
    name: runName || 'run',
    invocationId: {
      command: portableHash(command, rootDir),
      configText: portableHash(configText(rootDir, configFile), rootDir),
    },
    runsPerFile: maxRunsPerFile(projects, projectConfigs),
    packageName: nameOfPackage,
    rootDir: normalizePath(rootDir),
    rootFromCwd: relativePath(process.cwd(), rootDir),
    options: portableOptions(options, rootDir),
    historyFile: options.historyFile ? options.historyFile.replace(/^<rootDir>/, '.') : undefined,
    jestThresholds: coverageThreshold && portableThresholds(coverageThreshold, process.cwd(), rootDir),
    globalFallsBackToAllFiles: globalFallsBackToAllFiles(),
    coverage: coverageStatus(run, config),
  };
}

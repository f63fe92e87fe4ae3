import type {Config} from '@jest/types';
import {normalizePath, pathBelow, relativePath} from '../../base/paths';
import {escapeRegExp} from '../../base/text';
import type {RerunContext} from '../../model/rerun';
import {runningJest} from '../internals/runningJest';
import {argsAreJests, flagsOf, testPathPatterns, type Flag} from './commandLine';
import {findLaunch} from './launcher';
import {isWatchMode} from './mode';

/** Turns "i ci" into `-i` and `--ci`. */
const names = (text: string): string[] =>
  text.split(' ').map(name => (name.length === 1 ? `-${name}` : `--${name}`));

/**
 * Flags, grouped by how many values they take. A flag that is in no list is left out of the rerun command, so that
 * nothing unknown reaches a report.
 */
interface FlagList {
  switches: string[];
  withValue: string[];
  withList: string[];
}

/** The flags that can change what a test does, or who reports on it. */
const CONFIG_FLAGS: FlagList = {
  switches: names(
    'ci i runInBand automock clearMocks resetMocks resetModules restoreMocks injectGlobals errorOnDeprecated detectLeaks',
  ),
  withValue: names(
    'c config rootDir env testEnvironment runner testRunner preset resolver testTimeout maxConcurrency globalSetup globalTeardown moduleNameMapper transform',
  ),
  withList: names(
    'reporters projects ignoreProjects roots setupFiles setupFilesAfterEnv testMatch testRegex testPathIgnorePatterns modulePaths moduleDirectories moduleFileExtensions modulePathIgnorePatterns transformIgnorePatterns snapshotSerializers',
  ),
};

/**
 * The flags that are repeated only when the rerun command repeats the whole original run. `--onlyFailures` is not among
 * them: it needs this machine's cache.
 */
const ORIGINAL_FLAGS: FlagList = {
  switches: names('runTestsByPath findRelatedTests o onlyChanged lastCommit coverage collectCoverage'),
  withValue: names('t testNamePattern testPathPattern testPathPatterns changedSince filter'),
  withList: names('selectProjects'),
};

const WATCH_FLAGS = names('watch watchAll');
const COVERAGE_FLAGS = names('coverage collectCoverage');
const MAY_BE_SECRET = names('globals testEnvironmentOptions');

// Reports leave out values that may hold secrets. That includes a `--config` whose value is JSON, and not a path.
const isWithheld = ({name, values}: Flag): boolean =>
  MAY_BE_SECRET.includes(name) || (['-c', '--config'].includes(name) && values[0]?.startsWith('{') === true);

/** A switch is turned off by `--no-name`, `--name=false` or `--name false`. */
function readSwitch({name, values}: Flag): {name: string; isOn: boolean} {
  // The name is in camel case, so `--no-watch` arrives as `--noWatch`.
  const [, initial, rest] = /^--no([A-Z])(.*)/.exec(name) ?? [];
  if (initial) return {name: `--${initial.toLowerCase()}${rest}`, isOn: false};
  return {name, isOn: values[0] !== 'false'};
}

/** The words with which a command repeats a flag. Empty if the list does not have the flag. */
function wordsOf(flag: Flag, {switches, withValue, withList}: FlagList): string[] {
  const cwd = normalizePath(process.cwd());
  const values = flag.values.map(value => pathBelow(cwd, normalizePath(value)) ?? value);
  if (withList.includes(flag.name)) return [flag.name, ...values];
  if (withValue.includes(flag.name)) {
    return [flag.name === '-c' ? '--config' : flag.name, ...values.slice(0, 1)];
  }
  const {name, isOn} = readSwitch(flag);
  if (!switches.includes(name)) return [];
  return [isOn ? name : `${name}=false`];
}

/** Some wrappers start watch mode unless they are told not to. The flags keep their spelling, which wrappers check. */
function watchOffArgs(config: Config.GlobalConfig, flags: Flag[], launcherDecides: boolean): string[] {
  const given = flags.flatMap(flag => {
    const {name, isOn} = readSwitch(flag);
    if (isOn || !WATCH_FLAGS.includes(name)) return [];
    return name === flag.name ? `${flag.spelling}=false` : flag.spelling;
  });
  // react-scripts also stays out of watch mode where CI is set, which it is not on the reader's machine.
  const isReactScripts = /[\\/]react-scripts[\\/]/.test(process.argv[1] ?? '');
  const needsFlag = given.length === 0 && !launcherDecides && isReactScripts && !isWatchMode(config);
  return needsFlag ? ['--watchAll=false'] : given;
}

/** The flags of this process that the launcher, such as `npm test`, does not give by itself. */
function addedFlags(launcherFlags: Flag[]): Flag[] {
  const added = flagsOf(process.argv);
  for (const {name} of launcherFlags) {
    const index = added.findIndex(flag => flag.name === name);
    if (index !== -1) added.splice(index, 1);
  }
  return added;
}

/** Whether the launcher gives this path, by its name or by a pattern that the shell has filled in. */
function isLaunchersPath(path: string, launcherArgs: string[]): boolean {
  const patternOf = (word: string): string =>
    word.replace(/['"]/g, '').split('*').map(escapeRegExp).join('[^/]*');
  return launcherArgs.some(word => new RegExp(`^${patternOf(word)}$`).test(path));
}

function originalArgs(
  {nonFlagArgs = [], shard}: Config.GlobalConfig,
  added: Flag[],
  launcherArgs: string[],
): string[] {
  return [
    ...nonFlagArgs.map(String).filter(path => !isLaunchersPath(path, launcherArgs)),
    ...added.flatMap(flag => wordsOf(flag, ORIGINAL_FLAGS)),
    ...(shard ? [`--shard=${shard.shardIndex}/${shard.shardCount}`] : []),
  ];
}

/** `ng test` takes a bare argument for a project's name, and knows Jest's flags only in kebab case. */
function angularPathFlag(): string | undefined {
  if (!/(^|[\\/])ng(\.js)?$/.test(process.argv[1] ?? '')) return undefined;
  return runningJest?.isAtLeast(30) ? '--test-path-patterns' : '--test-path-pattern';
}

export function describeRerun(
  config: Config.GlobalConfig,
  {hasCoverageGates}: {hasCoverageGates: boolean},
): RerunContext {
  const {launcherArgs, ...launch} = findLaunch(process.argv, process.env, testPathPatterns(config));
  const launcherFlags = flagsOf(launcherArgs);
  const added = addedFlags(launcherFlags);
  const has = (flags: Flag[], ...wanted: string[]): boolean => flags.some(({name}) => wanted.includes(name));
  const launcherGives = (...wanted: string[]): boolean => has(launcherFlags, ...wanted);

  const launcherPaths = (config.nonFlagArgs ?? [])
    .map(String)
    .filter(path => isLaunchersPath(path, launcherArgs));
  const withheld = added.filter(isWithheld).map(({name}) => name);
  const rootFromCwd = relativePath(process.cwd(), config.rootDir);
  // A tool such as Nx has forked this process, and has named the project in a way that a command line cannot show.
  const isForked = process.send && !argsAreJests(process.argv) && launcherArgs.length === 0;
  const launcherChoosesTests = launcherGives('-t', '--testNamePattern');
  const needsSeed = (config.randomize || has(added, '--seed')) && !launcherGives('--seed');
  const hasProjects = config.projects?.length > 1 && runningJest?.isAtLeast(26, 1);
  const alwaysCollectsCoverage =
    config.collectCoverage && (launcherGives(...COVERAGE_FLAGS) || !has(added, ...COVERAGE_FLAGS));
  return {
    ...launch,
    rootFromCwd,
    launcherPaths:
      launcherPaths.length > 0 && !launch.takesNoArgs ? launcherPaths.map(normalizePath) : undefined,
    pathPatternFlag: angularPathFlag(),
    keepsFilesWhole: launcherChoosesTests || undefined,
    testNamePattern: (!launcherChoosesTests && config.testNamePattern) || undefined,
    canSelectProjects: (hasProjects && !launcherGives('--selectProjects')) || undefined,
    checksCoverage:
      (alwaysCollectsCoverage && (Boolean(config.coverageThreshold) || hasCoverageGates)) || undefined,
    configArgs: [
      ...added.flatMap(flag => (isWithheld(flag) ? [] : wordsOf(flag, CONFIG_FLAGS))),
      ...watchOffArgs(config, added, launcherGives(...WATCH_FLAGS)),
      // Where CI is set, Jest does not write a missing snapshot. On the reader's machine it would, and the test would pass.
      ...(config.updateSnapshot === 'none' && !has([...added, ...launcherFlags], '--ci') ? ['--ci'] : []),
      ...(isForked && rootFromCwd ? ['--projects', rootFromCwd] : []),
      ...(config.randomize && !launcherGives('--randomize') ? ['--randomize'] : []),
      ...(needsSeed ? [`--seed=${config.seed}`] : []),
    ],
    originalArgs: originalArgs(config, added, launcherArgs),
    withheld: withheld.length > 0 ? withheld : undefined,
  };
}

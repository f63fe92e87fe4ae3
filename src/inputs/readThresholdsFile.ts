import {createRequire} from 'node:module';
import path from 'node:path';
import {isRecord} from '../base/records';
import type {Thresholds} from '../options/thresholds';
import {validateThresholds} from '../options/validateThresholds';
import {isThisReporter} from '../project/isThisReporter';
import {isVersionAtLeast, nearestPackage} from '../project/packages';
import {isNycConfigFileName, nycConfigSetsLimits, nycThresholds} from './nycConfig';
import {readConfigFile} from './readConfigFile';

export interface Rules {
  thresholds: Thresholds;
  /** The folder that the paths and globs in the keys are relative to. Default: the project's root. */
  keysDir?: string;
}

export interface ThresholdsFile {
  /** The main thresholds: the reporter's if the file has them, otherwise nyc's, otherwise Jest's. */
  mainRules: Rules;
  /** Jest's `coverageThreshold`, if the file has it in addition to the main thresholds. */
  jestRules?: Rules;
  /** Whether the configuration's Jest checks `global` against all files when every file also matches another key. */
  globalFallsBackToAllFiles?: boolean;
  warnings: string[];
}

type Config = Record<string, unknown>;

const JEST_CONFIG_KEYS = ['reporters', 'coverageThreshold', 'preset'];

const asConfig = (value: unknown): Config | undefined => (isRecord(value) ? value : undefined);

/** Finds the parts of a file that configure Jest and nyc (or c8). A file of plain thresholds has neither. */
function findToolConfigs(file: string, content: Config): {jest?: Config; nyc?: Config} {
  const fileName = path.basename(file);
  if (isNycConfigFileName(fileName) || 'check-coverage' in content) return {nyc: content};
  // The output of `jest --showConfig` has the settings in `globalConfig`.
  if (isRecord(content.globalConfig)) return {jest: content.globalConfig};
  if (JEST_CONFIG_KEYS.some(key => key in content) || fileName.startsWith('jest.')) return {jest: content};
  // A package.json has a section for each tool.
  return {jest: asConfig(content.jest), nyc: asConfig(content.nyc ?? content.c8)};
}

/** The `thresholds` option of this reporter's entry in Jest's `reporters`. */
function reporterThresholds({reporters}: Config, rootDir: string): unknown {
  if (!Array.isArray(reporters)) return undefined;
  const entriesWithOptions = reporters.filter(Array.isArray) as unknown[][];
  const options = entriesWithOptions.find(([name]) => isThisReporter(name, rootDir))?.[1];
  return isRecord(options) ? options.thresholds : undefined;
}

/**
 * Jest matches the keys of `coverageThreshold` from its working directory. That folder is in the output of
 * `jest --showConfig`. Otherwise the package's folder is assumed, because that is where its scripts run.
 */
function jestWorkingDirectory(content: Config, configFolder: string): string {
  const projectConfigs = Array.isArray(content.configs) ? (content.configs as (Config | null)[]) : [];
  const shownCwd = projectConfigs[0]?.cwd;
  if (typeof shownCwd === 'string') return shownCwd;
  return nearestPackage(configFolder) ?? configFolder;
}

/**
 * From version 30.4, Jest checks `global` against all files when every file also matches another key. The version comes
 * from the output of `jest --showConfig`, or else from the Jest that is installed for the file.
 */
function jestFallsBackToAllFiles(file: string, content: Config, jest: Config): boolean | undefined {
  const shownVersion = jest === content.globalConfig ? content.version : undefined;
  if (shownVersion && typeof shownVersion === 'string') return isVersionAtLeast(shownVersion, 30, 4);
  try {
    const {version} = createRequire(path.resolve(file))('jest/package.json') as {version: string};
    return isVersionAtLeast(version, 30, 4);
  } catch {
    return undefined;
  }
}

/** Reads the file of `--thresholds`, which has either plain thresholds or a configuration of Jest, nyc or c8. */
export async function readThresholdsFile(file: string): Promise<ThresholdsFile> {
  const content = await readConfigFile(file);
  const {jest, nyc} = findToolConfigs(file, content);
  const toRules = (value: unknown, name: string, keysDir?: string): Rules | undefined => {
    if (value === undefined || value === null) return undefined;
    const thresholds = validateThresholds(value, `${file}: ${name}`);
    return Object.keys(thresholds).length > 0 ? {thresholds, keysDir} : undefined;
  };

  let reporterRules: Rules | undefined;
  let jestRules: Rules | undefined;
  if (jest) {
    const configFolder = path.resolve(file, '..');
    const rootDir = path.resolve(configFolder, typeof jest.rootDir === 'string' ? jest.rootDir : '.');
    const jestCwd = jestWorkingDirectory(content, configFolder);
    reporterRules = toRules(reporterThresholds(jest, rootDir) ?? jest.thresholds, 'thresholds', rootDir);
    jestRules = toRules(jest.coverageThreshold, 'coverageThreshold', jestCwd);
  }
  // An nyc section that sets no limits has nyc's default, which applies only if the file has no other thresholds.
  const usesNyc = nyc && (nycConfigSetsLimits(nyc) || (!reporterRules && !jestRules));
  const nycRules = usesNyc ? toRules(nycThresholds(nyc), 'nyc') : undefined;

  const isToolConfig = jest !== undefined || nyc !== undefined;
  const mainRules = isToolConfig
    ? (reporterRules ?? nycRules ?? jestRules)
    : toRules(content.thresholds ?? content, 'thresholds');
  if (!mainRules) {
    const presetHint = jest?.preset ? ' If its preset has them, give the output of jest --showConfig.' : '';
    throw new Error(`${file} has no thresholds, so nothing could fail.${presetHint}`);
  }

  const warnings: string[] = [];
  if (nycRules && reporterRules) {
    warnings.push(`${file}: the reporter's thresholds are checked, and not those of nyc.`);
  }
  if (mainRules === nycRules && nyc?.extends) {
    warnings.push(`${file}: "extends" is not followed, so only this file's limits are checked.`);
  }
  return {
    mainRules,
    jestRules: mainRules === jestRules ? undefined : jestRules,
    globalFallsBackToAllFiles: jest && jestFallsBackToAllFiles(file, content, jest),
    warnings,
  };
}

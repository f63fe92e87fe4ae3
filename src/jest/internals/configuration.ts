import type {Config} from '@jest/types';
import type * as JestConfig from 'jest-config';
import {required} from './MissingInternalError';
import {requireFromJest} from './runningJest';

const jestConfig = (): Partial<typeof JestConfig> =>
  requireFromJest('jest-config') as Partial<typeof JestConfig>;

export const defaultCacheDirectory = (): string | undefined => jestConfig().defaults?.cacheDirectory;

/** `_` and `$0` are the positional arguments and the program's name, as yargs would give them to Jest. */
const argvWith = (configFlag?: string): Config.Argv => ({_: [], $0: 'jest', config: configFlag});

/** Jest has given its warnings about the configuration already. Returns undefined if `read` throws. */
async function readQuietly<T>(read: () => Promise<T>): Promise<T | undefined> {
  const {warn} = console;
  console.warn = () => undefined;
  try {
    return await read();
  } catch {
    return undefined;
  } finally {
    console.warn = warn;
  }
}

/**
 * The configuration as its file has it, without what the command line or a caller of `runCLI` has laid over it.
 * Undefined if it cannot be read from that folder.
 */
export async function readConfiguration(
  folder: string,
  configFlag?: string,
): Promise<{globalConfig: Config.GlobalConfig; configs: Config.ProjectConfig[]} | undefined> {
  const readConfigs = required(jestConfig().readConfigs, 'readConfigs');
  return readQuietly(() => readConfigs(argvWith(configFlag), [folder]));
}

/** The project that the top level of the configuration describes. Jest does not use it if there are `projects`. */
export async function readRootProject(
  folder: string,
  configFlag?: string,
): Promise<Config.ProjectConfig | undefined> {
  const readConfig = required(jestConfig().readConfig, 'readConfig');
  return (await readQuietly(() => readConfig(argvWith(configFlag), folder)))?.projectConfig;
}

import type {Config} from '@jest/types';
import type * as JestConfig from 'jest-config';
import {required} from './MissingInternalError';
import {requireFromJest} from './runningJest';

/**
 * The configuration as its file has it, without what the command line or a caller of `runCLI` has laid over it.
 * Undefined if it cannot be read from that folder.
 */
export async function readConfiguration(
  folder: string,
  configFlag?: string,
): Promise<{globalConfig: Config.GlobalConfig; configs: Config.ProjectConfig[]} | undefined> {
  const exported = requireFromJest('jest-config') as Partial<typeof JestConfig>;
  const readConfigs = required(exported.readConfigs, 'readConfigs');
  // Jest has given its warnings about this configuration already.
  const {warn} = console;
  console.warn = () => undefined;
  try {
    // `_` and `$0` are the positional arguments and the program's name, as yargs would give them to Jest.
    return await readConfigs({_: [], $0: 'jest', config: configFlag}, [folder]);
  } catch {
    return undefined;
  } finally {
    console.warn = warn;
  }
}

import type {ThresholdsFile} from '../inputs/readThresholdsFile';
import type {Terminal} from '../io/terminal';
import {optionsFromEnvironment} from '../options/environment';
import {OPTION_ROWS, type ReporterOptions} from '../options/table';
import {validateOptions} from '../options/validateOptions';
import {flagName, type Flags} from './flags';

/** The settings from flags and environment variables, as opposed to those that shard files recorded. */
export interface UserSettings {
  options: ReporterOptions;
  thresholdsFile?: ThresholdsFile;
}

function optionsFromFlags(flags: Flags): ReporterOptions {
  const values = {
    ...Object.fromEntries(OPTION_ROWS.map(([name]) => [name, flags[name]])),
    htmlFile: flags.html === false ? false : flags.htmlFile,
    // The flag names a file, whereas the option of the same name holds the thresholds themselves.
    thresholds: undefined,
  };
  return validateOptions(values, flagName).options;
}

/** Flags override environment variables. Both are validated by the same rules as the reporter's options. */
export async function readUserSettings(
  flags: Flags,
  terminal: Terminal,
  commandDefaults: ReporterOptions = {},
): Promise<UserSettings> {
  const environment = optionsFromEnvironment(process.env);
  const options = {...commandDefaults, ...environment.options, ...optionsFromFlags(flags)};

  let thresholdsFile: ThresholdsFile | undefined;
  if (flags.thresholds !== undefined) {
    const {readThresholdsFile} = await import('../inputs/readThresholdsFile');
    thresholdsFile = await readThresholdsFile(flags.thresholds);
  } else if (options.thresholds) {
    thresholdsFile = {mainRules: {thresholds: options.thresholds}, warnings: []};
  }

  const warnings = [...environment.warnings, ...(thresholdsFile?.warnings ?? [])];
  for (const warning of warnings) terminal.warn(warning);
  return {options, thresholdsFile};
}

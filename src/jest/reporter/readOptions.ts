import {closestSpelling} from '../../base/closestSpelling';
import {errorMessage} from '../../base/text';
import {optionsFromEnvironment, variableName} from '../../options/environment';
import type {ReuseOptions} from '../../options/kinds';
import {OPTIONS, type ReporterOptions} from '../../options/table';
import {validateOptions} from '../../options/validateOptions';

const HTML_FLAG = '--reporter-html-file';

/**
 * Jest lets flags such as --reporter-junit-file through without complaint, but this reporter reads only
 * --reporter-html-file. Returns a warning for each of the others, which names the environment variable to use instead.
 */
function ignoredFlagWarnings(args: readonly string[]): string[] {
  const knownVariables = Object.keys(OPTIONS).map(variableName);
  return args.flatMap(arg => {
    const [flag, optionName] = /^--reporter-([\w-]+)/.exec(arg) ?? [];
    if (!optionName || flag === HTML_FLAG) return [];
    // For example, `junit-file` becomes JEST_DEBRIEF_JUNIT_FILE.
    const guessedVariable = variableName(optionName).replaceAll('-', '_');
    const variable = closestSpelling(guessedVariable, knownVariables);
    return `${flag} is ignored. Set ${variable} in the environment, or the option in Jest's configuration.`;
  });
}

/** An error that stops Jest before any test. */
export function settingsError(cause: unknown): Error {
  const error = new Error(`jest-debrief: ${errorMessage(cause)}`);
  // Jest prints the stack, and ours would only bury the message.
  error.stack = error.message;
  return error;
}

/** The command line wins over the environment, and the environment wins over Jest's configuration. */
export function readOptions(
  configured: unknown,
  args: readonly string[],
): {options: ReporterOptions; reuse: ReuseOptions; warnings: string[]} {
  try {
    const {options, warnings} = validateOptions(configured ?? {});
    const fromEnv = optionsFromEnvironment(process.env);
    const htmlFile = args.findLast(arg => arg.startsWith(`${HTML_FLAG}=`))?.slice(HTML_FLAG.length + 1);
    return {
      options: {...options, ...fromEnv.options, ...validateOptions({htmlFile}, () => HTML_FLAG).options},
      // True and false only switch reuse, so that a variable does not drop the configuration's settings.
      reuse: [fromEnv.options.reuse, options.reuse].find(value => typeof value === 'object') ?? {},
      warnings: [...warnings, ...fromEnv.warnings, ...ignoredFlagWarnings(args)],
    };
  } catch (cause) {
    throw settingsError(cause);
  }
}

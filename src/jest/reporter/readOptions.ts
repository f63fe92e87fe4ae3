import {closestSpelling} from '../../base/closestSpelling';
import {errorMessage} from '../../base/text';
import {optionsFromEnvironment, variableName} from '../../options/environment';
import {OPTIONS, type ReporterOptions} from '../../options/table';
import {validateOptions} from '../../options/validateOptions';

const HTML_FLAG = '--reporter-html-file';

/** A warning for each flag such as --reporter-junit-file, which Jest accepts but this reporter does not read. */
function ignoredFlags(args: readonly string[]): string[] {
  return args.flatMap(arg => {
    const [flag, name] = /^--reporter-([\w-]+)/.exec(arg) ?? [];
    if (!name || flag === HTML_FLAG) return [];
    const variable = closestSpelling(
      variableName(name).replaceAll('-', '_'),
      Object.keys(OPTIONS).map(variableName),
    );
    return `${flag} is ignored. Set ${variable} in the environment, or the option in Jest's configuration.`;
  });
}

/** The command line wins over the environment, and the environment wins over Jest's configuration. */
export function readOptions(
  configured: unknown,
  args: readonly string[],
): {options: ReporterOptions; warnings: string[]} {
  try {
    const {options, warnings} = validateOptions(configured ?? {});
    const fromEnv = optionsFromEnvironment(process.env);
    const htmlFile = args.findLast(arg => arg.startsWith(`${HTML_FLAG}=`))?.slice(HTML_FLAG.length + 1);
    return {
      options: {...options, ...fromEnv.options, ...validateOptions({htmlFile}, () => HTML_FLAG).options},
      warnings: [...warnings, ...fromEnv.warnings, ...ignoredFlags(args)],
    };
  } catch (cause) {
    const error = new Error(`jest-debrief: ${errorMessage(cause)}`);
    // Jest prints the stack, and ours would only bury the message.
    error.stack = error.message;
    throw error;
  }
}

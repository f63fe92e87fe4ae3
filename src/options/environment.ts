import {closestSpelling} from '../base/closestSpelling';
import {KINDS, type Kind} from './kinds';
import {OPTION_ROWS} from './table';
import {validateOptions} from './validateOptions';

const PREFIX = 'JEST_DEBRIEF_';
const SWITCH_WORDS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** The environment variable for an option: `htmlFile` has `JEST_DEBRIEF_HTML_FILE`. */
export const variableName = (option: string): string =>
  PREFIX + option.replace(/[A-Z]/g, '_$&').toUpperCase();

/**
 * Text that cannot be converted is returned as it is, so that validation refuses it with the usual message.
 */
function parseVariable(text: string, kind: Kind<unknown>): unknown {
  if (kind === KINDS.onOff || kind === KINDS.summary) return SWITCH_WORDS.get(text.toLowerCase()) ?? text;
  if (kind === KINDS.reuse && SWITCH_WORDS.has(text.toLowerCase())) {
    return SWITCH_WORDS.get(text.toLowerCase());
  }
  if (kind === KINDS.file && text === 'false') return false;
  if (kind.isText) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** An empty variable counts as not set, because CI systems often pass an undefined value as an empty one. */
export function optionsFromEnvironment(
  env: Record<string, string | undefined>,
): ReturnType<typeof validateOptions> {
  const optionsByVariable = new Map(OPTION_ROWS.map(([name, {kind}]) => [variableName(name), {name, kind}]));
  const values: Record<string, unknown> = {};
  const warnings: string[] = [];
  for (const variable of Object.keys(env)) {
    if (!variable.startsWith(PREFIX)) continue;
    const text = env[variable];
    if (!text) continue;
    const option = optionsByVariable.get(variable);
    if (option) {
      values[option.name] = parseVariable(text, option.kind);
    } else {
      const suggestion = closestSpelling(variable, [...optionsByVariable.keys()]);
      warnings.push(`Unknown variable ${variable}. Did you mean ${suggestion}?`);
    }
  }
  return {options: validateOptions(values, variableName).options, warnings};
}

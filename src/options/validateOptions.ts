import {closestSpelling} from '../base/closestSpelling';
import {describeValue, isRecord} from '../base/records';
import {OPTIONS} from './table';
import type {ReporterOptions} from './table';

// Options of jest-html-reporter, jest-html-reporters and jest-junit, each with the option to suggest in its
// place.
const EQUIVALENT_OPTIONS = new Map<string, keyof ReporterOptions>([
  ['outputPath', 'htmlFile'],
  ['publicPath', 'htmlFile'],
  ['filename', 'htmlFile'],
  ['pageTitle', 'title'],
  ['suiteName', 'title'],
  ['outputDirectory', 'junitFile'],
  ['outputName', 'junitFile'],
  ['outputFile', 'junitFile'],
]);

const isOptionName = (name: string): name is keyof ReporterOptions => Object.hasOwn(OPTIONS, name);

/** Throws if a value is invalid. An option with an unknown name is left out, with a warning. */
export function validateOptions(
  rawOptions: unknown,
  labelOf = (name: string): string => `option ${name}`,
): {options: ReporterOptions; warnings: string[]} {
  if (!isRecord(rawOptions)) {
    throw new Error(`The options must be an object, but are ${describeValue(rawOptions)}.`);
  }
  const options: Record<string, unknown> = {};
  const warnings: string[] = [];
  for (const [name, value] of Object.entries(rawOptions)) {
    if (!isOptionName(name)) {
      const suggestion = EQUIVALENT_OPTIONS.get(name) ?? closestSpelling(name, Object.keys(OPTIONS));
      warnings.push(`Unknown option "${name}". Did you mean "${suggestion}"?`);
    } else if (value !== undefined) {
      options[name] = OPTIONS[name].kind.check(value, labelOf(name));
    }
  }
  return {options, warnings};
}

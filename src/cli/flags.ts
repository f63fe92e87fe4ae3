import {InvalidArgumentError, Option} from 'commander';
import type {InputFlags} from '../inputs/mergeInputs';
import {DEFAULT_CHANGED_LINES_PCT} from '../options/kinds';
import {OPTION_ROWS, type ReporterOptions, type Topic} from '../options/table';

/** The flags of all commands, as Commander parses them. */
export interface Flags extends InputFlags, Omit<ReporterOptions, 'thresholds' | 'baselineFile'> {
  changedLinesBase?: string;
  changedLinesThreshold?: number;
  diffFile?: string;
  baselineFile?: string;
  force?: boolean;
  thresholds?: string;
  html?: boolean;
  coverageFile?: string;
  coverageReporter?: string[];
  coverageDir?: string;
  testNamePattern?: string;
  runs?: number;
  seed?: number;
  randomize?: boolean;
  stress?: boolean;
  command?: string;
}

function parseNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) {
    throw new InvalidArgumentError('It must be a number.');
  }
  return Number(text);
}

export const repeatableFlag = (flag: string, help: string): Option =>
  new Option(flag, help).argParser((value, earlier: string[] = []) => [...earlier, value]);

export const flagName = (option: string): string =>
  `--${option.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`)}`;

function helpWithDefault(help: string, defaultValue: unknown): string {
  if (defaultValue === undefined) return help;
  return `${help} (default: ${(defaultValue as string | number | boolean) || 'none'})`;
}

/**
 * Builds the flags for the reporter's options of one topic. Where a command has other defaults than the
 * reporter, it passes them so that the help shows them.
 */
export function optionFlags(topic: Topic, commandDefaults: ReporterOptions = {}): Option[] {
  return OPTION_ROWS.flatMap(([name, {kind, flag, default: reporterDefault}]) => {
    if (flag?.[0] !== topic) return [];
    const [, description] = flag;
    const help = helpWithDefault(description, commandDefaults[name] ?? reporterDefault);
    if (kind.placeholder) {
      const option = new Option(`${flagName(name)} <${kind.placeholder}>`, help);
      return kind.isNumber ? option.argParser(parseNumber) : option;
    }
    // Every switch has a `--no-` form, but the help lists it only for a switch that is on by default.
    const negation = new Option(flagName(name).replace('--', '--no-'), `do not ${description}`);
    return [new Option(flagName(name), help), negation.hideHelp(reporterDefault !== true)];
  });
}

export const INPUT_FLAGS = [
  repeatableFlag('--root <dir>', "the project's folder where an input was recorded; repeat for each machine"),
  new Option('--whole', 'the inputs are filtered runs that together ran all tests'),
];

/** The flags that `merge` and `check` share, by their heading in the help. */
export const reportFlags = (defaults?: ReporterOptions): Record<string, Option[]> => ({
  Inputs: [
    ...INPUT_FLAGS,
    repeatableFlag('--expect <glob>', 'each matching package folder must have a run; repeatable'),
    new Option(
      '--allow-missing-shards',
      'go on without missing shards or packages, and mark the report incomplete',
    ),
    new Option('--skip-invalid', 'go on without unreadable, repeated or foreign inputs, and mark it so'),
  ],
  Gates: [
    ...optionFlags('Gates'),
    new Option(
      '--changed-lines-base <ref>',
      'check the lines changed since the merge base with this git ref',
    ),
    new Option('--diff-file <file>', 'check the lines that this unified diff changes, without git'),
    new Option(
      '--changed-lines-threshold <pct>',
      `the lowest coverage of changed lines (default: ${DEFAULT_CHANGED_LINES_PCT})`,
    ).argParser(parseNumber),
  ],
  Outputs: [
    ...optionFlags('Outputs', defaults), // A flag with an optional value would take the input that follows `--summary` for that value.
    new Option('--summary=brief', 'print only the failures and the result').implies({summary: 'brief'}),
    new Option('--no-html', 'write no page'),
  ],
});

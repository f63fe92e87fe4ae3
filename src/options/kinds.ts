import {closestSpelling} from '../base/closestSpelling';
import {describeValue, isRecord} from '../base/records';
import {validateThresholds} from './validateThresholds';

/**
 * A kind of option value: how it is validated, and how it is written in a flag or an environment variable.
 */
export interface Kind<Value> {
  /** Returns the value if it is valid, and throws if not. `label` names the option in the error. */
  check(value: unknown, label: string): Value;
  /** Stands for the value in the help, such as `file` in `--json-file <file>`. A switch has none. */
  placeholder?: string;
  isNumber?: boolean;
  /** True if an environment variable holds the value as plain text, and not as JSON. */
  isText?: boolean;
}

export interface ChangedLinesOptions {
  /** A git ref, such as `origin/main`. Changes count from the merge base with it. */
  base: string;
  /** The lowest percentage allowed. Default: 80. */
  threshold?: number;
}

export interface ReuseOptions {
  /** Globs of further files on which every test file depends, relative to `rootDir`. */
  inputs?: string[];
  /** Variables that never count as inputs. A name may end with `*`. */
  ignoreEnv?: string[];
  /** Packages whose native code only computes, such as `bcrypt`. A test file that loads them can be reused. */
  trustAddOns?: string[];
  /** A result is reused for this long. Default: 24. */
  maxAgeHours?: number;
}

export const DEFAULT_CHANGED_LINES_PCT = 80;

function defineKind<Value>(
  expectation: string,
  accepts: (value: unknown) => boolean,
  placeholder?: string,
): Kind<Value> {
  const check = (value: unknown, label: string): Value => {
    if (!accepts(value)) throw new Error(`${label} must be ${expectation}, but is ${describeValue(value)}.`);
    return value as Value;
  };
  return {check, placeholder, isText: placeholder !== undefined};
}

function defineNumberKind(
  expectation: string,
  placeholder: string,
  accepts = (value: number) => value >= 0,
): Kind<number> {
  const isValid = (value: unknown): boolean => Number.isFinite(value) && accepts(value as number);
  return {...defineKind<number>(expectation, isValid, placeholder), isNumber: true, isText: false};
}

const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';
const isPath = (value: unknown): value is string => isText(value) && !value.includes('\0');

const percentage = defineNumberKind('a number from 0 to 100', 'points', value => value >= 0 && value <= 100);
// Git would take a ref that starts with a dash for an option.
const gitRef = defineKind('a git ref such as origin/main', value => isPath(value) && !value.startsWith('-'));
const changedLinesObject = defineKind<Record<string, unknown>>(
  "an object such as {base: 'origin/main', threshold: 80}",
  isRecord,
);

const reuseObject = defineKind<Record<string, unknown>>(
  "an object such as {inputs: ['schema/**']}, or false",
  isRecord,
);
const textList = defineKind('a list of texts', value => Array.isArray(value) && value.every(isText));
const hours = defineNumberKind('a number of hours, 0 or more', 'hours');

function refuseUnknown(others: object, knownKeys: string[], label: string): void {
  const [unknownKey] = Object.keys(others);
  if (!unknownKey) return;
  throw new Error(
    `${label}.${unknownKey} is not a setting. Did you mean "${closestSpelling(unknownKey, knownKeys)}"?`,
  );
}

function checkReuseOption(value: unknown, label: string): ReuseOptions | boolean {
  if (typeof value === 'boolean') return value;
  const {
    inputs = [],
    ignoreEnv = [],
    trustAddOns = [],
    maxAgeHours = 0,
    ...others
  } = reuseObject.check(value, label);
  refuseUnknown(others, ['inputs', 'ignoreEnv', 'trustAddOns', 'maxAgeHours'], label);
  textList.check(inputs, `${label}.inputs`);
  textList.check(ignoreEnv, `${label}.ignoreEnv`);
  textList.check(trustAddOns, `${label}.trustAddOns`);
  hours.check(maxAgeHours, `${label}.maxAgeHours`);
  return value as ReuseOptions;
}

function checkChangedLinesOption(value: unknown, label: string): ChangedLinesOptions | false {
  if (value === false) return value;
  const {base, threshold, ...others} = changedLinesObject.check(value, label);
  refuseUnknown(others, ['base', 'threshold'], label);
  gitRef.check(base, `${label}.base`);
  if (threshold !== undefined) percentage.check(threshold, `${label}.threshold`);
  return value as ChangedLinesOptions;
}

export const KINDS = {
  onOff: defineKind<boolean>('true or false', value => typeof value === 'boolean'),
  summary: defineKind<boolean | 'brief'>(
    "true, false or 'brief'",
    value => typeof value === 'boolean' || value === 'brief',
  ),
  text: defineKind<string>('a text that is not empty', isText, 'text'),
  file: defineKind<string | false>(
    "a file's path, or false for none",
    value => value === false || (isPath(value) && !/[\\/]$/.test(value)),
    'file',
  ),
  folder: defineKind<string>("a folder's path", isPath, 'dir'),
  milliseconds: defineNumberKind('a number of milliseconds, 0 or more', 'ms'),
  count: defineNumberKind('a whole number, 0 or more', 'n', value => value >= 0 && Number.isInteger(value)),
  runCount: defineNumberKind(
    'a whole number, 1 or more',
    'n',
    value => value >= 1 && Number.isInteger(value),
  ),
  percentage,
  thresholds: {check: validateThresholds, placeholder: 'file'},
  reuse: {check: checkReuseOption},
  changedLines: {check: checkChangedLinesOption},
};

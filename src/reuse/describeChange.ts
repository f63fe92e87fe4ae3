import {unique} from '../base/records';
import {listSome} from '../base/text';
import {FILE_KINDS, type InputKind} from './Input';
import type {Change} from './InputChecker';

/** The inputs that explain the most come first: a changed setting or file also changes what is made from it. */
const ORDER: InputKind[] = [
  'variable',
  'absentVariable',
  'setting',
  'variableNames',
  ...FILE_KINDS,
  'absentFile',
  'listedFiles',
  'import',
  'require',
  'environment',
  'types',
];

const SETTING_TEXTS = new Map([
  ['seed', "it uses Jest's seed"],
  ['arguments', "it reads Jest's arguments, which changed"],
  ['checkout', 'one of its files has the path of the checkout in which it ran'],
  ['pathPatterns', "one of Jest's path patterns matches the folder of only one checkout"],
  ['globalThis', 'a global that is set before the tests changed'],
]);

const MAX_NAMED_VARIABLES = 5;

export const changedVariablesOf = (changes: Change[]): string[] =>
  unique(changes.flatMap(change => (change.kind === 'variable' ? change.name : []))).sort();

/** Says why a test file runs. `showPath` gets a path as the change has it. */
export function describeChanges(changes: Change[], showPath: (path: string) => string): string | undefined {
  const variables = changedVariablesOf(changes);
  if (variables.length > 1) return `the variables ${listSome(variables, MAX_NAMED_VARIABLES)} changed`;
  // A change that has an outline may be harmless.
  const rankOf = ({kind, outline}: Change): number => ORDER.indexOf(kind) + (outline ? ORDER.length : 0);
  const [first] = changes.toSorted((a, b) => rankOf(a) - rankOf(b));
  return first && describeChange(first, showPath);
}

function describeChange(change: Change, showPath: (path: string) => string): string {
  switch (change.kind) {
    case 'setting':
      return SETTING_TEXTS.get(change.name) ?? `the setting ${change.name} changed`;
    case 'variable':
      return `the variable ${change.name} changed`;
    case 'absentVariable':
      return 'a variable was added';
    case 'absentFile':
      return `the files in ${showPath(change.path)} cannot be listed`;
    case 'variableNames':
      return 'it lists the names of the variables, which changed';
    case 'listedFiles':
      return `the files of ${change.name} changed`;
    case 'environment':
      return `the test environment '${change.name}' leads elsewhere`;
    case 'import':
    case 'require':
      return `the import of '${change.name}' in ${showPath(change.path)} leads elsewhere`;
    case 'types':
      return 'the types changed for a module that it loads';
    case 'listing':
    case 'tree':
      return `the files in ${showPath(change.path)} changed`;
    case 'packages':
      return `the packages in ${showPath(change.path)} changed`;
    case 'times':
      return `the times of ${showPath(change.path)} changed`;
    default:
      return `${showPath(change.path)} ${change.how ?? 'changed'}`;
  }
}

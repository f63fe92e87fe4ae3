import {normalizePath, relativePath, resolvePath} from '../base/paths';
import {groupBy} from '../base/records';
import {escapeRegExp} from '../base/text';
import type {RerunContext} from '../model/rerun';
import type {TestCase, TestFile} from '../model/testFile';
import {shellCommand} from '../wording/commands';
import {escapeCharacter} from '../wording/plainText';

// With more than this, the command is too long to read, and runs the failing files whole.
const MAX_NAME_PATTERN_CHARS = 600;
// Windows allows a command line 8,191 characters.
const MAX_ARGUMENT_CHARS = 7000;

interface RerunTarget {
  file: Pick<TestFile, 'path' | 'project' | 'rerun' | 'seed'>;
  test?: Pick<TestCase, 'ancestors' | 'title'>;
}

const unique = (texts: string[]): string[] => [...new Set(texts)];
const fitsInCommand = (args: readonly string[]): boolean => shellCommand(args).length <= MAX_ARGUMENT_CHARS;

const toPattern = (text: string): string => escapeRegExp(text).replace(/\p{Cc}/gu, escapeCharacter);

/** Undefined where the tests cannot be chosen by name. */
function namePattern(targets: readonly RerunTarget[]): string | undefined {
  const names = new Set<string>();
  for (const {test} of targets) {
    if (!test) return undefined;
    names.add(toPattern([...test.ancestors, test.title].join(' ')));
  }
  const alternatives = [...names].join('|');
  if (alternatives.length > MAX_NAME_PATTERN_CHARS) return undefined;
  return names.size === 1 ? `^${alternatives}$` : `^(${alternatives})$`;
}

function nameArgs(
  targets: readonly RerunTarget[],
  {keepsFilesWhole, testNamePattern}: RerunContext,
): string[] {
  const pattern = keepsFilesWhole ? undefined : namePattern(targets);
  if (pattern) return ['-t', pattern];
  return testNamePattern ? [`--testNamePattern=${testNamePattern}`] : [];
}

/** One file may belong to several projects, and have failed in only one. */
function projectArgs(targets: readonly RerunTarget[], {canSelectProjects}: RerunContext): string[] {
  const names = unique(targets.map(({file}) => file.project ?? ''));
  return canSelectProjects && !names.includes('') ? ['--selectProjects', ...names] : [];
}

/** From the folder in which the command starts Jest. */
function pathArgument(path: string, {rootFromCwd = '', packageFolder}: RerunContext): string {
  const fromRoot = packageFolder ? relativePath(`/${packageFolder}`, `/${path}`) : path;
  const fromCwd = normalizePath(resolvePath(rootFromCwd, fromRoot));
  return fromCwd.startsWith('-') ? `./${fromCwd}` : fromCwd;
}

/** Without --runTestsByPath a path is a pattern, and "a.test.js" also runs "data.test.js". */
function namingArgs(targets: readonly RerunTarget[], context: RerunContext): string[] {
  return [
    '--runTestsByPath',
    ...unique(targets.map(({file}) => pathArgument(file.path, context))),
    ...nameArgs(targets, context),
    ...projectArgs(targets, context),
    ...(context.checksCoverage ? ['--coverage=false'] : []),
  ];
}

function commandLine(context: RerunContext, selection: string[], seed?: number): string {
  const {launcher = ['npx', 'jest'], folder, takesNoArgs, configArgs} = context;
  const seedArgs = seed === undefined ? [] : [`--seed=${seed}`];
  const args = takesNoArgs ? [] : [...selection, ...configArgs, ...seedArgs];
  const command = shellCommand([...launcher, ...args]).replace(/ --$/, '');
  return folder ? `(${shellCommand(['cd', folder])} && ${command})` : command;
}

/** For targets that Jest can run in one go. */
function commandsFor(targets: [RerunTarget, ...RerunTarget[]], usual: RerunContext): string[] {
  const contextOf = ({file}: RerunTarget): RerunContext => file.rerun ?? usual;
  const seed = targets.find(({file}) => file.seed !== undefined)?.file.seed;
  const context = contextOf(targets[0]);
  const naming = namingArgs(targets, context);
  if (fitsInCommand(naming)) return [commandLine(context, naming, seed)];

  return [...new Set(targets.map(contextOf))].map(original => {
    const {originalArgs = []} = original;
    return commandLine(original, fitsInCommand(originalArgs) ? originalArgs : [], seed);
  });
}

/** Each shard has a seed of its own. A file that needs no seed can run with any. */
function splitBySeed(targets: [RerunTarget, ...RerunTarget[]]): [RerunTarget, ...RerunTarget[]][] {
  const firstSeed = targets.find(({file}) => file.seed !== undefined)?.file.seed;
  return [...groupBy(targets, ({file}) => file.seed ?? firstSeed).values()];
}

/**
 * A command that runs these tests' files and no others, or the run's original command if they are too many to name.
 * After a merge, it has a part for each way in which the tests were started.
 */
export function rerunCommand(targets: readonly RerunTarget[], usual: RerunContext): string {
  const byLaunch = groupBy(
    targets,
    ({file}) => file.rerun && JSON.stringify({...file.rerun, originalArgs: []}),
  );
  const commands = [...byLaunch.values()].flatMap(splitBySeed).flatMap(batch => commandsFor(batch, usual));
  return unique(commands).join('; ');
}

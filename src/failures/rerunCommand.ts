import {normalizePath, relativePath, resolvePath} from '../base/paths';
import {groupBy, unique} from '../base/records';
import {escapeRegExp} from '../base/text';
import type {RerunContext} from '../model/rerun';
import type {TestCase, TestFile} from '../model/testFile';
import {shellCommand} from '../wording/commands';
import {escapeCharacter} from '../wording/plainText';

// Windows allows a command line 8,191 characters.
const MAX_ARGUMENT_CHARS = 7000;

interface RerunTarget {
  file: Pick<TestFile, 'path' | 'project' | 'rerun' | 'seed'>;
}

type TargetGroup = [RerunTarget, ...RerunTarget[]];

const firstSeedOf = (targets: TargetGroup): number | undefined =>
  targets.find(({file}) => file.seed !== undefined)?.file.seed;

const fitsInCommand = (args: readonly string[]): boolean => shellCommand(args).length <= MAX_ARGUMENT_CHARS;

// `\p{Cc}` matches control characters, such as a line break in a test's title.
const toPattern = (text: string): string => escapeRegExp(text).replace(/\p{Cc}/gu, escapeCharacter);

/** One file may belong to several projects, and have failed in only one. */
function projectArgs(targets: readonly RerunTarget[], {canSelectProjects}: RerunContext): string[] {
  const names = unique(targets.map(({file}) => file.project ?? ''));
  return canSelectProjects && !names.includes('') ? ['--selectProjects', ...names] : [];
}

/** The path of a test file from the folder in which the command starts Jest. */
function pathArgument(path: string, {rootFromCwd = '', packageFolder}: RerunContext): string {
  // The leading slashes make both paths absolute, so that `relativePath` can compare them.
  const fromRoot = packageFolder ? relativePath(`/${packageFolder}`, `/${path}`) : path;
  const fromCwd = resolvePath(rootFromCwd, fromRoot);
  // Jest would take a path that starts with a dash for a flag.
  return fromCwd.startsWith('-') ? `./${fromCwd}` : fromCwd;
}

/** Without --runTestsByPath a path is a pattern, and "a.test.js" also runs "data.test.js". */
function fileArgs(targets: readonly RerunTarget[], context: RerunContext): string[] {
  const paths = unique(targets.map(({file}) => pathArgument(file.path, context)));
  const {pathPatternFlag} = context;
  if (!pathPatternFlag) {
    // Jest would run a file twice if the launcher named it too.
    const isNamed = (path: string): boolean => context.launcherPaths?.includes(normalizePath(path)) ?? false;
    return ['--runTestsByPath', ...paths.filter(path => !isNamed(path))];
  }
  return paths.flatMap(path => [pathPatternFlag, `/${toPattern(path)}$`]);
}

function selectionArgs(targets: readonly RerunTarget[], context: RerunContext): string[] {
  return [
    ...fileArgs(targets, context),
    ...(context.testNamePattern ? [`--testNamePattern=${context.testNamePattern}`] : []),
    ...projectArgs(targets, context),
    ...(context.checksCoverage ? ['--coverage=false'] : []),
  ];
}

function commandLine(context: RerunContext, selection: string[], seed?: number): string {
  const {launcher = ['npx', 'jest'], folder, takesNoArgs, configArgs} = context;
  const seedArgs = seed === undefined ? [] : [`--seed=${seed}`];
  const args = takesNoArgs ? [] : [...selection, ...configArgs, ...seedArgs];
  // A launcher such as `npm test --` needs no `--` if no arguments follow.
  const command = shellCommand([...launcher, ...args]).replace(/ --$/, '');
  return folder ? `(${shellCommand(['cd', folder])} && ${command})` : command;
}

/**
 * One command for files that share a launcher and a seed. If they are too many to name, this
 * repeats the original command of each run that they come from.
 */
function commandsFor(targets: TargetGroup, defaultContext: RerunContext): string[] {
  const contextOf = ({file}: RerunTarget): RerunContext => file.rerun ?? defaultContext;
  const seed = firstSeedOf(targets);
  const context = contextOf(targets[0]);
  const selection = selectionArgs(targets, context);
  if (fitsInCommand(selection)) return [commandLine(context, selection, seed)];

  return unique(targets.map(contextOf)).map(originalContext => {
    const {originalArgs = []} = originalContext;
    return commandLine(originalContext, fitsInCommand(originalArgs) ? originalArgs : [], seed);
  });
}

/** Each shard has a seed of its own. A file that needs no seed can run with any. */
function splitBySeed(targets: TargetGroup): TargetGroup[] {
  const firstSeed = firstSeedOf(targets);
  return [...groupBy(targets, ({file}) => file.seed ?? firstSeed).values()];
}

/**
 * A command that runs these files and no others, or the run's original command if they are too many to name. The files
 * run whole, because a test alone may behave differently.
 * After a merge of runs with different commands or seeds, it joins one command for each with `;`.
 */
export function rerunCommand(targets: readonly RerunTarget[], defaultContext: RerunContext): string {
  // Files can share a command even if the original arguments of their runs differ, as those of shards do.
  const byLaunch = groupBy(
    targets,
    ({file}) => file.rerun && JSON.stringify({...file.rerun, originalArgs: []}),
  );
  const commands = [...byLaunch.values()]
    .flatMap(splitBySeed)
    .flatMap(batch => commandsFor(batch, defaultContext));
  return unique(commands).join('; ');
}

/** A command for one test without the rest of its file. It is undefined if the launcher would not let `-t` choose it. */
export function singleTestCommand(
  file: RerunTarget['file'],
  {ancestors, title}: Pick<TestCase, 'ancestors' | 'title'>,
  defaultContext: RerunContext,
): string | undefined {
  const context = file.rerun ?? defaultContext;
  if (context.takesNoArgs || context.keepsFilesWhole) return undefined;
  const testNamePattern = `^${toPattern([...ancestors, title].join(' '))}$`;
  return rerunCommand([{file: {...file, rerun: {...context, testNamePattern}}}], defaultContext);
}

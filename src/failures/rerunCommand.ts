import {normalizePath, relativePath, resolvePath} from '../base/paths';
import {groupBy, unique} from '../base/records';
import type {RerunContext, Shell} from '../model/rerun';
import type {Run} from '../model/run';
import {displayNameOf, fullNameOf, hasFailedAnAttempt, type TestCase, type TestFile} from '../model/testFile';
import {companyOf} from '../model/time';
import {
  inFolder,
  oneAfterAnother,
  patternFor,
  shellCommand,
  toPattern,
  withVariable,
} from '../wording/commands';

// Windows allows a command line 8,191 characters.
const MAX_ARGUMENT_CHARS = 7000;

const MAX_FILES_TO_DIAGNOSE = 3;
const MAX_FILES_BESIDE = 5;
/** `diagnose` gives Jest these by itself. */
const FLAGS_OF_DIAGNOSE = /^--(ci|reporters|randomize|seed|(no-)?watch(All)?)\b/;
const DEFAULT_LAUNCHER = ['npx', 'jest'];

interface RerunTarget {
  file: Pick<TestFile, 'path' | 'project' | 'hasMadeUpProject' | 'rerun' | 'seed' | 'reused'>;
}

type TargetGroup = [RerunTarget, ...RerunTarget[]];

const firstSeedOf = (targets: TargetGroup): number | undefined =>
  targets.find(({file}) => file.seed !== undefined)?.file.seed;

const fitsInCommand = (args: readonly string[]): boolean => shellCommand(args).length <= MAX_ARGUMENT_CHARS;

/** One file may belong to several projects, and have failed in only one. */
function projectArgs(targets: readonly RerunTarget[], {canSelectProjects}: RerunContext): string[] {
  const names = unique(targets.map(({file}) => displayNameOf(file) ?? ''));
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
    // The runner would reuse a pass.
    ...(targets.some(({file}) => file.reused) ? ['--no-cache'] : []),
    ...(context.checksCoverage ? ['--coverage=false'] : []),
  ];
}

/** The words may start with `env` and a variable, and Windows has no such program. */
function launch(words: string[], shell: Shell): string {
  const [first, setting = '', ...rest] = words;
  return first === 'env' && shell === 'cmd'
    ? withVariable(setting, shellCommand(rest, shell), shell)
    : shellCommand(words, shell);
}

function commandLine(context: RerunContext, selection: string[], shell: Shell, seed?: number): string {
  const {launcher = DEFAULT_LAUNCHER, folder, takesNoArgs, configArgs} = context;
  const seedArgs = seed === undefined ? [] : [`--seed=${seed}`];
  const args = takesNoArgs ? [] : [...selection, ...configArgs, ...seedArgs];
  // A launcher such as `npm test --` needs no `--` if no arguments follow.
  const words =
    args.length === 0 && launcher.at(-1) === '--' ? launcher.slice(0, -1) : [...launcher, ...args];
  return inFolder(folder, launch(words, shell), shell);
}

/**
 * One command for files that share a launcher and a seed. If they are too many to name, this
 * repeats the original command of each run that they come from.
 */
function commandsFor(targets: TargetGroup, defaultContext: RerunContext): string[] {
  const contextOf = ({file}: RerunTarget): RerunContext => file.rerun ?? defaultContext;
  const seed = firstSeedOf(targets);
  const {shell} = defaultContext;
  const context = contextOf(targets[0]);
  const selection = selectionArgs(targets, context);
  if (fitsInCommand(selection)) return [commandLine(context, selection, shell, seed)];

  return unique(targets.map(contextOf)).map(originalContext => {
    const {originalArgs = []} = originalContext;
    return commandLine(originalContext, fitsInCommand(originalArgs) ? originalArgs : [], shell, seed);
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
 * After a merge of runs with different commands or seeds, it has one command for each.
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
  return oneAfterAnother(unique(commands), defaultContext.shell);
}

/** A command for one test without the rest of its file. It is undefined if the launcher would not let `-t` choose it. */
export function singleTestCommand(
  file: RerunTarget['file'],
  test: Pick<TestCase, 'ancestors' | 'title'>,
  defaultContext: RerunContext,
): string | undefined {
  const context = file.rerun ?? defaultContext;
  if (context.takesNoArgs || context.keepsFilesWhole) return undefined;
  const testNamePattern = patternFor(`^${toPattern(fullNameOf(test))}$`, defaultContext.shell);
  return rerunCommand([{file: {...file, rerun: {...context, testNamePattern}}}], defaultContext);
}

/** Leaves out the flags that match, with their values. */
function withoutFlags(args: readonly string[], flags: RegExp): string[] {
  let isLeftOut = false;
  return args.filter(arg => {
    if (arg.startsWith('-')) isLeftOut = flags.test(arg);
    return !isLeftOut;
  });
}

/**
 * The command that finds out why tests fail only sometimes. It takes time, so it has only the first few files. It may be run on
 * another machine, so it also names the files that ran beside their failures, if those are few.
 */
export function diagnoseCommand(
  targets: readonly {file: TestFile}[],
  run: Pick<Run, 'files' | 'rerun'>,
): string {
  const contextOf = (file?: TestFile): RerunContext => file?.rerun ?? run.rerun;
  const context = contextOf(targets[0]?.file);
  const {launcher, takesNoArgs, folder, configArgs} = context;
  const files = unique(targets.flatMap(({file}) => (contextOf(file) === context ? file : []))).slice(
    0,
    MAX_FILES_TO_DIAGNOSE,
  );
  const beside = unique(files.filter(hasFailedAnAttempt).flatMap(file => companyOf(file, run.files).beside));
  const named = beside.length <= MAX_FILES_BESIDE ? [...files, ...beside] : files;
  const paths = unique(named.map(file => pathArgument(file.path, context)));
  const seed = configArgs.includes('--randomize') ? configArgs.filter(arg => arg.startsWith('--seed=')) : [];
  const jestArgs = withoutFlags(configArgs, FLAGS_OF_DIAGNOSE);
  const {shell} = run.rerun;
  const words = [...((!takesNoArgs && launcher) || DEFAULT_LAUNCHER), ...jestArgs];
  // Jest's arguments are added at the end, so the variable is set for `diagnose`, which passes it on.
  const variable = shell === 'cmd' && words[0] === 'env' ? words.splice(0, 2) : [];
  const jest = shellCommand(words, shell);
  const commandArgs = jest === shellCommand(DEFAULT_LAUNCHER) ? [] : ['--command', jest];
  const args = [...paths, ...seed, ...commandArgs];
  return inFolder(folder, launch([...variable, 'npx', 'jest-debrief', 'diagnose', ...args], shell), shell);
}

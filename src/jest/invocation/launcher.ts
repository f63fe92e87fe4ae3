// How the user started Jest, in words that they can type again. No environment variable's value is among them.
import path from 'node:path';
import vm from 'node:vm';
import {relativePath} from '../../base/paths';
import type {RerunContext} from '../../model/rerun';
import {nearestPackage, packageName, readPackage} from '../../project/packages';
import {argsAreJests} from './commandLine';
import {runningScript} from './packageScript';

interface Launch extends Pick<RerunContext, 'launcher' | 'folder' | 'takesNoArgs'> {
  /** The words that the launcher gives Jest by itself. */
  launcherArgs: string[];
}

const ES_MODULES_FLAG = '--experimental-vm-modules';
/** The flags of Node that can change what a test does, such as `--expose-gc` or `--require=./hook.js`. */
const NODE_FLAG =
  /^--(no-)?(experimental-[\w-]+|harmony[\w-]*|expose[-_]gc|preserve-symlinks|(conditions|max[-_]old[-_]space[-_]size|require|import)=[\w./@-]+)$/;
/** How each package manager runs a program of an installed package. */
const EXEC_COMMANDS = {npm: ['npx'], yarn: ['yarn'], pnpm: ['pnpm', 'exec'], bun: ['bunx']};

function packageManagerOf(env: NodeJS.ProcessEnv): keyof typeof EXEC_COMMANDS {
  const named = (['yarn', 'pnpm', 'bun'] as const).find(name =>
    env.npm_config_user_agent?.startsWith(`${name}/`),
  );
  return named ?? (process.versions.pnp ? 'yarn' : 'npm');
}

/** Yarn 1 does not say in which folder it was started, and `yarn workspace NAME` works in any. */
function yarnWorkspaceArgs(packageFolder: string): string[] {
  const parentPackage = nearestPackage(path.dirname(packageFolder));
  const name = packageName(packageFolder);
  return name && parentPackage && readPackage(parentPackage).workspaces ? ['workspace', name] : [];
}

/** A package.json script has its own variables, wrappers and flags, so it is run again and not copied. */
function launchByScript(env: NodeJS.ProcessEnv): Launch | undefined {
  const script = runningScript(env);
  // Where the script cannot be given the failing files, and it only calls Jest, calling Jest directly is better.
  if (!script || (!script.passesArgsToJest && script.isPlainCallOfJest)) return undefined;

  const manager = packageManagerOf(env);
  const workspaceArgs = manager === 'yarn' ? yarnWorkspaceArgs(script.folder) : [];
  // `bun test` is Bun's own test runner.
  const runWord = script.name === 'test' && manager !== 'bun' ? [] : ['run'];
  const pathToPackage = relativePath(env.INIT_CWD ?? script.folder, script.folder);
  // A package manager finds its package from any folder inside it. The path from such a folder is empty, or like
  // `../..`.
  const isInsidePackage = /^[./]*$/.test(pathToPackage);
  return {
    launcher: [manager, ...workspaceArgs, ...runWord, script.name, ...(manager === 'npm' ? ['--'] : [])],
    folder: isInsidePackage || workspaceArgs.length > 0 ? undefined : pathToPackage,
    takesNoArgs: !script.passesArgsToJest || undefined,
    launcherArgs: script.passesArgsToJest ? (script.commands.at(-1) ?? []) : process.argv,
  };
}

function nodeFlags(): string[] {
  // This turns "-r x" into "--require=x", so that each flag is one word.
  const joined = process.execArgv
    .join(' ')
    .replace(
      /(^| )(?:-r|--(require|import|conditions)) /g,
      (_, space: string, name = 'require') => `${space}--${name}=`,
    );
  const flags = joined.split(' ').filter(flag => NODE_FLAG.test(flag));
  // This flag is usually in NODE_OPTIONS, which we do not read, so it is known by its effect.
  const hasEsModules = 'SourceTextModule' in vm;
  return [...new Set(hasEsModules ? [ES_MODULES_FLAG, ...flags] : flags)];
}

/** `args` are the process's, and `pathPatterns` are those of them that Jest has taken for paths. */
export function findLaunch(args: readonly string[], env: NodeJS.ProcessEnv, pathPatterns: string[]): Launch {
  const byScript = launchByScript(env);
  if (byScript) return byScript;

  const flags = nodeFlags();
  const jestCommand = [...EXEC_COMMANDS[packageManagerOf(env)], 'jest'];
  const [, program, firstArgument = ''] = args;
  // A wrapper, such as react-scripts, can be started again. A process that a tool such as Nx has forked cannot.
  const isWrapper = program !== undefined && !argsAreJests(args) && !process.send;
  if (!isWrapper && flags.length === 0) return {launcher: jestCommand, launcherArgs: []};
  // `process.versions.pnp` is set under Yarn's Plug'n'Play.
  const hasNoJestFileToRun = process.versions.pnp || !argsAreJests(args);
  if (!isWrapper && hasNoJestFileToRun) {
    return {launcher: ['env', `NODE_OPTIONS=${flags.join(' ')}`, ...jestCommand], launcherArgs: []};
  }

  // A wrapper may take a subcommand, as in `react-scripts test`.
  const hasSubcommand =
    isWrapper && /^test[\w:-]*$/.test(firstArgument) && !pathPatterns.includes(firstArgument);
  const node = process.versions.pnp ? ['yarn', 'node'] : ['node'];
  return {
    launcher: [
      ...node,
      ...flags,
      relativePath(process.cwd(), program ?? ''),
      ...(hasSubcommand ? [firstArgument] : []),
    ],
    launcherArgs: [],
  };
}

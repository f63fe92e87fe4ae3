// How the user started Jest, in words that they can type again. No value comes from the environment.
import path from 'node:path';
import vm from 'node:vm';
import {relativePath} from '../../base/paths';
import {escapeRegExp} from '../../base/text';
import type {RerunContext} from '../../model/rerun';
import {nearestPackage, packageName, readPackage} from '../../project/packages';
import {argsAreJests} from './commandLine';

interface Launch extends Pick<RerunContext, 'launcher' | 'folder' | 'takesNoArgs'> {
  /** The words that the launcher gives Jest by itself. */
  ownArgs: string[];
}

const ES_MODULES = '--experimental-vm-modules';
const NODE_FLAG =
  /^--(no-)?(experimental-[\w-]+|harmony[\w-]*|expose[-_]gc|preserve-symlinks|(conditions|max[-_]old[-_]space[-_]size|require|import)=[\w./@-]+)$/;
const NEXT_COMMAND = /&&|\|\||[;|\n]|\s&\s/;
const EXEC = {npm: ['npx'], yarn: ['yarn'], pnpm: ['pnpm', 'exec'], bun: ['bunx']};

const managerOf = (env: NodeJS.ProcessEnv): keyof typeof EXEC =>
  (['yarn', 'pnpm', 'bun'] as const).find(name => env.npm_config_user_agent?.startsWith(`${name}/`)) ??
  (process.versions.pnp ? 'yarn' : 'npm');

interface Script {
  name: string;
  text: string;
  folder: string;
  /** It only starts the script that runs Jest, and does not pass arguments on. */
  dropsArgs?: boolean;
}

/** The package manager names only the innermost script. One that calls it shows by the variables that it sets. */
function callerOf(name: string, scripts: Record<string, string>, env: NodeJS.ProcessEnv): string | undefined {
  const call = new RegExp(`\\b(npm|yarn|pnpm|bun) (run )?${escapeRegExp(name)}( |$)`);
  return Object.keys(scripts).find(other => {
    const text = scripts[other] ?? '';
    const assignments = [...text.matchAll(/(?:^|\s)(\w+)=(\S+)/g)];
    return (
      call.test(text) &&
      assignments.length > 0 &&
      assignments.every(([, key = '', value]) => env[key] === value)
    );
  });
}

function runningScript(env: NodeJS.ProcessEnv): Script | undefined {
  const name = env.npm_lifecycle_event;
  const file =
    name && (env.npm_package_json ?? path.join(nearestPackage(process.cwd()) ?? '', 'package.json'));
  const scripts = file && (readPackage(path.dirname(file)).scripts as Record<string, string> | undefined);
  const text = name && scripts && scripts[name];
  if (!text || typeof text !== 'string') return undefined;
  const caller = callerOf(name, scripts, env);
  const dropsArgs = caller !== undefined && !/( --|\b(yarn|pnpm) (run )?\S+)$/.test(scripts[caller] ?? '');
  return {name: caller ?? name, text, folder: path.dirname(file), dropsArgs};
}

const namesJest = (words: string[]): boolean => words.some(word => /(^|\/)jest(\.js)?$/.test(word));

/** Arguments go to a script's last command, and a shard would get only some of the files that they name. */
function passesArgsToJest({text, dropsArgs}: Script, commands: string[][]): boolean {
  const last = commands.at(-1) ?? [];
  if (dropsArgs || /--shard|["']jest["' ]/.test(text) || commands.slice(0, -1).some(namesJest)) return false;
  return commands.length === 1 || namesJest(last) || last.includes('test');
}

/** Yarn 1 does not say where it was started, and this form works anywhere. */
function yarnWorkspace(folder: string): string[] {
  const [above, name] = [nearestPackage(path.dirname(folder)), packageName(folder)];
  return name && above && readPackage(above).workspaces ? ['workspace', name] : [];
}

/** A script has its own variables, wrappers and flags, so it is run again and not copied. */
function throughScript(env: NodeJS.ProcessEnv): Launch | undefined {
  const script = runningScript(env);
  if (!script) return undefined;
  const commands = script.text.split(NEXT_COMMAND).map(command => command.trim().split(/\s+/));
  const takesNoArgs = !passesArgsToJest(script, commands);
  // A plain call of Jest can be repeated by itself, unless the shell has filled variables in.
  const isPlainCall =
    commands[0]?.[0] === 'jest' && commands.filter(namesJest).length === 1 && !/[$%`]/.test(script.text);
  if (takesNoArgs && isPlainCall && !script.dropsArgs) return undefined;

  const manager = managerOf(env);
  const workspace = manager === 'yarn' ? yarnWorkspace(script.folder) : [];
  const run = script.name === 'test' && manager !== 'bun' ? [] : ['run'];
  // A package manager finds its package from any folder inside it.
  const way = relativePath(env.INIT_CWD ?? script.folder, script.folder);
  return {
    launcher: [manager, ...workspace, ...run, script.name, ...(manager === 'npm' ? ['--'] : [])],
    folder: /^[./]*$/.test(way) || workspace.length > 0 ? undefined : way,
    takesNoArgs: takesNoArgs || undefined,
    ownArgs: takesNoArgs ? process.argv : (commands.at(-1) ?? []),
  };
}

function nodeFlags(): string[] {
  const given = process.execArgv
    .join(' ')
    .replace(
      /(^| )(?:-r|--(require|import|conditions)) /g,
      (_, start: string, name = 'require') => `${start}--${name}=`,
    );
  const flags = given.split(' ').filter(flag => NODE_FLAG.test(flag));
  // This one is usually in NODE_OPTIONS, and shows by its effect.
  return [...new Set('SourceTextModule' in vm ? [ES_MODULES, ...flags] : flags)];
}

export function findLaunch(args: readonly string[], env: NodeJS.ProcessEnv, patterns: string[]): Launch {
  const viaScript = throughScript(env);
  if (viaScript) return viaScript;

  const flags = nodeFlags();
  const jest = [...EXEC[managerOf(env)], 'jest'];
  // A process that a tool such as Nx has forked cannot be started by hand.
  const isWrapper = args[1] !== undefined && !argsAreJests(args) && !process.send;
  if (!isWrapper && flags.length === 0) return {launcher: jest, ownArgs: []};
  if (!isWrapper && (process.versions.pnp || !argsAreJests(args))) {
    return {launcher: ['env', `NODE_OPTIONS=${flags.join(' ')}`, ...jest], ownArgs: []};
  }
  const [word = ''] = args.slice(2);
  const isSubcommand = isWrapper && /^test[\w:-]*$/.test(word) && !patterns.includes(word);
  const program = relativePath(process.cwd(), args[1] ?? '');
  return {
    launcher: [
      ...(process.versions.pnp ? ['yarn'] : []),
      'node',
      ...flags,
      program,
      ...(isSubcommand ? [word] : []),
    ],
    ownArgs: [],
  };
}

// The script of a package.json that has started Jest, as the package manager's environment variables tell it.
import path from 'node:path';
import {escapeRegExp} from '../../base/text';
import {nearestPackage, readPackage} from '../../project/packages';

// This matches what separates shell commands: `&&`, `||`, `;`, `|`, a line break, or `&` between spaces.
const COMMAND_SEPARATOR = /&&|\|\||[;|\n]|\s&\s/;
// npm passes arguments on to an inner script only after `--`. Yarn and pnpm always do.
const PASSES_ARGS_ON = /( --|\b(yarn|pnpm) (run )?\S+)$/;

export interface PackageScript {
  /** The name to run it by. */
  name: string;
  /** The folder of its package.json. */
  folder: string;
  /** The words of each shell command in the script that runs Jest. */
  commands: string[][];
  /** Arguments that are added to `npm test --` would reach Jest, and could choose its tests. */
  passesArgsToJest: boolean;
  /** It starts with a call of Jest that can be repeated by itself, as the shell fills no variable in. */
  isPlainCallOfJest: boolean;
}

type Scripts = Record<string, string>;

const callsJest = (words: string[]): boolean => words.some(word => /(^|\/)jest(\.js)?$/.test(word));

/**
 * The package manager's variables give the name of only the innermost script. An outer one, such as `"test": "MODE=x
 * npm run unit"`, matters only if it sets variables, and is recognised by them.
 */
function outerScriptOf(innerName: string, scripts: Scripts, env: NodeJS.ProcessEnv): string | undefined {
  const callOfInner = new RegExp(`\\b(npm|yarn|pnpm|bun) (run )?${escapeRegExp(innerName)}( |$)`);
  return Object.keys(scripts).find(name => {
    const text = scripts[name] ?? '';
    const assignments = [...text.matchAll(/(?:^|\s)(\w+)=(\S+)/g)];
    const areInEffect = assignments.every(([, variable = '', value]) => env[variable] === value);
    return callOfInner.test(text) && assignments.length > 0 && areInEffect;
  });
}

/** Added arguments go to a script's last command, so that must be the one that runs Jest. */
function endsInJest(text: string, commands: string[][]): boolean {
  // A shard would run only some of the files that the arguments name, and a quoted call gets no arguments.
  if (/--shard|["']jest["' ]/.test(text) || commands.slice(0, -1).some(callsJest)) return false;
  const lastCommand = commands.at(-1) ?? [];
  return commands.length === 1 || callsJest(lastCommand) || lastCommand.includes('test');
}

/** Undefined where Jest was not started by a script. */
export function runningScript(env: NodeJS.ProcessEnv): PackageScript | undefined {
  const innerName = env.npm_lifecycle_event;
  if (!innerName) return undefined;
  const packageFile = env.npm_package_json ?? path.join(nearestPackage(process.cwd()) ?? '', 'package.json');
  const folder = path.dirname(packageFile);
  const scripts = (readPackage(folder).scripts ?? {}) as Scripts;
  const text = scripts[innerName];
  if (!text || typeof text !== 'string') return undefined;

  const outerName = outerScriptOf(innerName, scripts, env);
  const outerDropsArgs = outerName !== undefined && !PASSES_ARGS_ON.test(scripts[outerName] ?? '');
  const commands = text.split(COMMAND_SEPARATOR).map(command => command.trim().split(/\s+/));
  const startsWithOnlyJest = commands[0]?.[0] === 'jest' && commands.filter(callsJest).length === 1;
  return {
    name: outerName ?? innerName,
    folder,
    commands,
    passesArgsToJest: !outerDropsArgs && endsInJest(text, commands),
    isPlainCallOfJest: !outerDropsArgs && startsWithOnlyJest && !/[$%`]/.test(text),
  };
}

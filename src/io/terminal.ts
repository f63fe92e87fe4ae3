import {printable} from '../wording/plainText';
import type {StreamName} from './writeNow';

export interface Terminal {
  colour: boolean;
  print(text: string): void;
  warn(message: string): void;
  /** For a command to the CI system, such as a GitHub annotation. The other methods escape such commands. */
  printUnescaped(text: string): void;
}

type Stream = {isTTY?: boolean};

export function wantsColour(stream: Stream, env: NodeJS.ProcessEnv, args: readonly string[]): boolean {
  // The pattern matches `--no-color` and `--color=false`, and the same with `colors`.
  if (env.NO_COLOR || args.some(arg => /^--(no-colors?|colors?=false)$/.test(arg))) return false;
  if (env.FORCE_COLOR !== undefined) return env.FORCE_COLOR !== '0' && env.FORCE_COLOR !== 'false';
  return args.some(arg => /^--colors?(=true)?$/.test(arg)) || (stream.isTTY === true && env.TERM !== 'dumb');
}

export const isInCi = (env: NodeJS.ProcessEnv): boolean => Boolean(env.CI) && env.CI !== 'false';

/**
 * Escapes whatever a CI system would run as a command, since the text may come from a test. GitHub Actions
 * looks for `::` at the start of a line and for `##[` anywhere. Azure Pipelines looks for `##vso[`.
 */
export const withoutCiCommands = (text: string): string =>
  text.replace(/^([^\S\n]*):(?=:)/gm, '$1\\x3a').replace(/#(?=#(vso)?\[)/g, '\\x23');

/**
 * By default the terminal prints through `console`, which ignores write errors, so a closed pipe cannot end the run.
 * Warnings always go there.
 */
export function openTerminal(
  summaryTo: StreamName,
  printUnescaped = (text: string): unknown =>
    summaryTo === 'stdout' ? console.log(text) : console.error(text),
): Terminal {
  return {
    colour: wantsColour(process[summaryTo], process.env, process.argv),
    print: text => printUnescaped(withoutCiCommands(text)),
    warn: message => console.error(withoutCiCommands(`jest-debrief: ${printable(message)}`)),
    printUnescaped,
  };
}

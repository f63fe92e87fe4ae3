import {escapeRegExp} from '../base/text';
import type {Shell} from '../model/rerun';
import {escapeCharacter} from './plainText';

// A word needs no quotes if none of its characters is special to the shell. Inside quotes, `'` becomes `'\''`.
const quoteForPosix = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** `cmd.exe` fills in `%NAME%` even inside quotes, but no name has a quote. Programs take backslashes before a quote for escapes. */
function quoteForCmd(word: string): string {
  if (/^[\w@+=:,./\\-]+$/.test(word)) return word;
  const escaped = word.replace(/\\+(?=["%]|$)/g, '$&$&').replaceAll('"', '""');
  return `"${escaped.replaceAll('%', '"%"')}"`;
}

/** Joins words into a command. */
export const shellCommand = (words: readonly string[], shell?: Shell): string =>
  words.map(shell === 'cmd' ? quoteForCmd : quoteForPosix).join(' ');

/** Afterwards, the shell is in the folder where it was. */
export function inFolder(folder: string | undefined, command: string, shell?: Shell): string {
  if (!folder) return command;
  return shell === 'cmd'
    ? `pushd ${quoteForCmd(folder.replaceAll('/', '\\'))} && (${command} & popd)`
    : `(cd ${quoteForPosix(folder)} && ${command})`;
}

/** `setting` is `NAME=value`. The variable is gone afterwards. */
export const withVariable = (setting: string, command: string, shell?: Shell): string =>
  shell === 'cmd'
    ? `set "${setting}" && ${command} & set "${setting.replace(/=.*/, '=')}"`
    : `${setting.replace(/(?<==).*/, quoteForPosix)} ${command}`;

/** Each runs whether or not the one before has failed. */
export const oneAfterAnother = (commands: readonly string[], shell?: Shell): string =>
  commands.join(shell === 'cmd' ? ' & ' : '; ');

export const ratchetCommand = (args: string[], shell?: Shell): string =>
  shellCommand(['npx', 'jest-debrief', 'ratchet', ...args], shell);

/** A batch file, such as `npx.cmd`, reads its arguments a second time. So a regular expression does without these two. */
export const patternFor = (pattern: string, shell?: Shell): string =>
  shell === 'cmd' ? pattern.replaceAll('"', '\\x22').replaceAll('%', '\\x25') : pattern;

/** A regular expression for this text that fits on one line: `\p{Cc}` matches control characters, such as a line break. */
export const toPattern = (text: string): string => escapeRegExp(text).replace(/\p{Cc}/gu, escapeCharacter);

// Groups warnings by cause: the line that logged them, and their message without the parts that vary.
import {sumOf} from '../base/numbers';
import {cached, getOrCreate, groupBy} from '../base/records';
import {compareText, copyOfStart} from '../base/text';
import type {ConsoleWarning, SourceLine, TestFile} from './testFile';

export const MAX_CAUSES_PER_LINE_IN_FILE = 50;
const MAX_CAUSES_PER_LINE_IN_RUN = 500;
export const MAX_TESTS_PER_WARNING = 100;
const MAX_READ_CHARS = 500;
const MAX_TOKENS = 80;
/** In a shorter message, one word may be all that tells two causes apart. */
const MIN_WORDS_FOR_FREE_WORD = 6;
const GAP = '…';
const OTHER_MESSAGES = '(other messages)';

// A token is a quotation, a word or a path, or any other character.
const TOKEN = /"[^"]*"|`[^`]*`|(?<!\w)'[^']*'|[\p{L}\d_][\p{L}\d_./\\:@%+-]*(?<![.:])|[^]/gu;
// Quoted text with spaces may be the whole message, as in a log of JSON.
const VARIES = /[\d/\\…]|^["`']\S+$/;
/** The start of an object or an array that Node has printed after some words. */
const PRINTED_VALUE = /(?<= )[{[](?: .*)?$/;

export const isWarning = (logType: string): boolean => logType === 'warn' || logType === 'error';

/** The first line. For a message such as a printed object, which has no word there, it is the start of all lines. */
export function headOfMessage(message: string): string {
  const start = copyOfStart(message, MAX_READ_CHARS).trim();
  const [firstLine = ''] = start.split('\n', 1);
  const head = /\p{L}/u.test(firstLine) ? firstLine.trim().replace(PRINTED_VALUE, GAP) : start;
  return head.replace(/\s+/g, ' ');
}

export const keyOfLine = (line?: SourceLine): string => (line ? `${line.path}:${line.line}` : '');

interface Cause {
  warning: ConsoleWarning;
  tokens: string[];
  /** The position of the one plain word that varies, such as the name of a component. */
  freeWord?: number;
}

/** Returns false, and changes nothing, if the message has another cause. */
function absorb(cause: Cause, tokens: string[], mayHaveFreeWord: boolean): boolean {
  if (cause.tokens.length !== tokens.length) return false;
  let {freeWord} = cause;
  for (const [i, token] of tokens.entries()) {
    const own = cause.tokens[i] ?? '';
    if (token === own || (VARIES.test(token) && VARIES.test(own))) continue;
    if (!mayHaveFreeWord || (freeWord ?? i) !== i) return false;
    freeWord = i;
  }
  cause.freeWord = freeWord;
  cause.tokens = cause.tokens.map((own, i) => (own === tokens[i] ? own : GAP));
  cause.warning.message = cause.tokens.join('');
  return true;
}

/** Its size is limited by the number of lines that log. Past a line's limit, further messages are counted together. */
export class WarningTally {
  readonly #maxCausesPerLine: number;
  readonly #causesByLine = new Map<string, Cause[]>();

  constructor(maxCausesPerLine: number) {
    this.#maxCausesPerLine = maxCausesPerLine;
  }

  get warnings(): ConsoleWarning[] {
    return [...this.#causesByLine.values()].flat().map(cause => cause.warning);
  }

  /** Returns the sum that the warning has been added to. */
  add(added: ConsoleWarning): ConsoleWarning {
    const warning = this.#sumFor(added);
    warning.count += added.count;
    for (const test of added.tests) {
      if (warning.tests.length < MAX_TESTS_PER_WARNING && !warning.tests.includes(test)) {
        warning.tests.push(test);
      }
    }
    return warning;
  }

  #sumFor({message, location, loggedAt}: ConsoleWarning): ConsoleWarning {
    const causes = getOrCreate(this.#causesByLine, `${loggedAt} ${keyOfLine(location)}`, () => []);
    const withMessage = (wanted: string): Cause | undefined =>
      causes.find(({warning}) => warning.message === wanted);
    const start = (tokens: string[]): Cause => {
      const cause = {tokens, warning: {message: tokens.join(''), count: 0, location, loggedAt, tests: []}};
      causes.push(cause);
      return cause;
    };
    const equal = withMessage(message);
    if (equal) return equal.warning;

    const tokens: string[] = message.match(TOKEN) ?? [];
    if (tokens.length > MAX_TOKENS) tokens.splice(MAX_TOKENS, Infinity, GAP);
    const mayHaveFreeWord =
      (location ?? loggedAt) !== undefined && message.split(' ').length >= MIN_WORDS_FOR_FREE_WORD;
    const alike = causes.find(cause => absorb(cause, tokens, mayHaveFreeWord));
    if (alike) return alike.warning;
    if (causes.length < this.#maxCausesPerLine) return start(tokens).warning;
    return (withMessage(OTHER_MESSAGES) ?? start([OTHER_MESSAGES])).warning;
  }
}

/** A cause in the whole run, with what each test file has added to it. */
export interface RunWarning extends Pick<ConsoleWarning, 'message' | 'count' | 'loggedAt'> {
  /** The user's lines that led to it, the most frequent first. Only a package's warning has several. */
  places: (SourceLine & {count: number})[];
  byFile: Map<TestFile, ConsoleWarning[]>;
}

function placesOf(warnings: ConsoleWarning[]): RunWarning['places'] {
  const places = [...groupBy(warnings, ({location}) => keyOfLine(location)).values()].flatMap(atOneLine => {
    const [{location}] = atOneLine;
    return location ? {...location, count: sumOf(atOneLine, ({count}) => count)} : [];
  });
  return places.sort((a, b) => b.count - a.count || compareText(a.path, b.path) || a.line - b.line);
}

/** The most frequent comes first. */
export const warningsOfRun = cached((files: readonly TestFile[]): RunWarning[] => {
  const tally = new WarningTally(MAX_CAUSES_PER_LINE_IN_RUN);
  const partsBySum = new Map<ConsoleWarning, RunWarning['byFile']>();
  for (const file of files) {
    for (const warning of file.consoleWarnings ?? []) {
      const sum = tally.add({
        ...warning,
        location: warning.loggedAt ? undefined : warning.location,
        tests: [],
      });
      const byFile = getOrCreate(partsBySum, sum, (): RunWarning['byFile'] => new Map());
      getOrCreate(byFile, file, () => []).push(warning);
    }
  }
  return [...partsBySum]
    .map(([{message, count, loggedAt}, byFile]) => ({
      message: message.replace(/…( …)+/g, GAP),
      count,
      loggedAt,
      places: placesOf([...byFile.values()].flat()),
      byFile,
    }))
    .sort((a, b) => b.count - a.count || compareText(a.message, b.message));
});

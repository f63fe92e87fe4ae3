import type {Circus, Config} from '@jest/types';
import {normalizePath, pathOfUrl} from '../../../base/paths';
import {isLibraryPath} from '../../../failures/stack';
import type {ConsoleWarning, SourceLine} from '../../../model/testFile';
import {headOfMessage, MAX_CAUSES_PER_LINE_IN_FILE, WarningTally} from '../../../model/WarningTally';
import {stripColours} from '../../../wording/plainText';
import {callersOf, unreadStack, type AnyFunction} from '../../internals/callers';
import {titlesOf} from '../../internals/circus';
import {MAX_READ_CHARS_PER_LOG} from '../../protocol/limits';
import {chooseWarningLine, userLinesIn} from '../../protocol/userLines';

/** Counts one test file's warnings, however many of its logs are kept. */
export class WarningRecorder {
  readonly #project: Config.ProjectConfig;
  readonly #tally = new WarningTally(MAX_CAUSES_PER_LINE_IN_FILE);
  /** Calls for which Jest has taken no stack. They are counted by their place in the transformed code. */
  readonly #unmapped = new WarningTally(MAX_CAUSES_PER_LINE_IN_FILE);
  readonly #stacksByPlace = new Map<string, {stack?: string}>();

  constructor(project: Config.ProjectConfig) {
    this.#project = project;
  }

  /** `origin` is the stack that Jest has taken. */
  add(message: string, origin: string | undefined, test?: Circus.TestEntry): void {
    const head = message.length > MAX_READ_CHARS_PER_LOG ? '…' : stripColours(headOfMessage(message));
    const warning = {message: head, count: 1, tests: test ? [titlesOf(test)] : []};
    if (origin !== undefined) {
      this.#tally.add({...warning, location: chooseWarningLine(userLinesIn(origin), this.#project)});
      return;
    }
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only looked for in the stack
    const callee: AnyFunction = this.add;
    const location = chooseWarningLine(userPlacesOf(callersOf(callee)), this.#project);
    if (location && !this.#stacksByPlace.has(keyOf(location))) {
      this.#stacksByPlace.set(keyOf(location), unreadStack(callee));
    }
    this.#unmapped.add({...warning, location});
  }

  /** Call this when the tests have ended, and Jest still has the file's source maps. */
  readStacks(): void {
    for (const trace of this.#stacksByPlace.values()) void trace.stack;
  }

  finish(): ConsoleWarning[] {
    for (const warning of this.#unmapped.warnings) {
      const stack = warning.location && this.#stacksByPlace.get(keyOf(warning.location))?.stack;
      this.#tally.add({...warning, location: chooseWarningLine(userLinesIn(stack), this.#project)});
    }
    return this.#tally.warnings;
  }
}

const keyOf = ({path, line}: SourceLine): string => `${path}:${line}`;

/** A transformer may put several lines into one, so the offset in the file stands for the line. */
function* userPlacesOf(callers: NodeJS.CallSite[]): Generator<SourceLine> {
  for (const caller of callers) {
    const path = pathOfUrl(caller.getFileName() ?? 'node:');
    if (!isLibraryPath(path) && path !== __filename) {
      yield {path: normalizePath(path), line: caller.getPosition()};
    }
  }
}

import type {Circus, Config} from '@jest/types';
import {normalizePath, pathOfUrl} from '../../../base/paths';
import {getOrCreate} from '../../../base/records';
import {isLibraryPath} from '../../../failures/stack';
import type {ConsoleWarning, SourceLine, TestName} from '../../../model/testFile';
import {
  headOfMessage,
  keyOfLine,
  MAX_CAUSES_PER_LINE_IN_FILE,
  WarningTally,
} from '../../../model/WarningTally';
import {stripColours} from '../../../wording/plainText';
import {callersOf, unreadStack, type AnyFunction} from '../../internals/callers';
import {nameOf, titlesOf} from '../../internals/circus';
import {MAX_READ_CHARS_PER_LOG} from '../../protocol/limits';
import {chooseWarningLine, placesOfWarning} from '../../protocol/userLines';

/** This many of the innermost callers tell where a call was made, even behind a wrapper of the console. */
const CALLERS_OF_PLACE = 4;

const isOfJestOrNode = (caller: NodeJS.CallSite): boolean =>
  /^node:|[\\/]node_modules[\\/](@jest|jest-mock)[\\/]/.test(caller.getFileName() ?? 'node:');

/** Counts one test file's warnings, however many of its logs are kept. */
export class WarningRecorder {
  readonly #project: Config.ProjectConfig;
  readonly #tally = new WarningTally(MAX_CAUSES_PER_LINE_IN_FILE);
  /** Calls for which Jest has taken no stack. They are counted by their place in the transformed code. */
  readonly #unmapped = new WarningTally(MAX_CAUSES_PER_LINE_IN_FILE);
  readonly #stacksByPlace = new Map<string, {stack?: string}>();
  readonly #names = new Map<Circus.TestEntry, TestName>();

  constructor(project: Config.ProjectConfig) {
    this.#project = project;
  }

  /** `origin` is the stack that Jest has taken. */
  add(message: string, origin: string | undefined, test?: Circus.TestEntry): void {
    const warning = {
      message: message.length > MAX_READ_CHARS_PER_LOG ? '…' : headOfMessage(stripColours(message)),
      count: 1,
      tests: test ? [getOrCreate(this.#names, test, () => titlesOf(test))] : [],
    };
    if (origin !== undefined) return this.#addWithStack(warning, origin);
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only looked for in the stack
    const callee: AnyFunction = this.add;
    const callers = callersOf(callee).filter(
      caller => caller.getFileName() !== __filename && !isOfJestOrNode(caller),
    );
    const location = chooseWarningLine(userPlacesOf(callers), this.#project);
    const loggedAt = callers
      .slice(0, CALLERS_OF_PLACE)
      .map(caller => caller.getPosition())
      .join();
    getOrCreate(this.#stacksByPlace, loggedAt + keyOfLine(location), () => unreadStack(callee));
    this.#unmapped.add({...warning, location, loggedAt});
  }

  /** Call this when the tests have ended, and Jest still has the file's source maps. */
  readStacks(): void {
    for (const trace of this.#stacksByPlace.values()) void trace.stack;
  }

  finish(): ConsoleWarning[] {
    for (const [test, name] of this.#names) name.namesakes = nameOf(test).namesakes;
    for (const warning of this.#unmapped.warnings) {
      this.#addWithStack(
        warning,
        this.#stacksByPlace.get(warning.loggedAt + keyOfLine(warning.location))?.stack,
      );
    }
    return this.#tally.warnings;
  }

  #addWithStack(warning: ConsoleWarning, stack?: string): void {
    this.#tally.add({...warning, ...placesOfWarning(stack, this.#project)});
  }
}

/** A transformer may put several lines into one, so the offset in the file stands for the line. */
function* userPlacesOf(callers: NodeJS.CallSite[]): Generator<SourceLine> {
  for (const caller of callers) {
    const path = pathOfUrl(caller.getFileName() ?? 'node:');
    if (!isLibraryPath(path)) {
      yield {path: normalizePath(path), line: caller.getPosition()};
    }
  }
}

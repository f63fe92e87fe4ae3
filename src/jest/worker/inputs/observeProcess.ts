// Variables and arguments, on the real `process` and on the copy that Jest makes for each sandbox.
import {isPackageFile} from '../../../io/realFs';
import {shortHash, type NamedSubject} from '../../../reuse/Input';
import {variableFingerprint} from '../../../reuse/variables';
import {isWatched, watchedArguments, watchedVariables} from '../../../reuse/watch/watchVariables';
import {
  COLOR_PACKAGE,
  DEBUG_PACKAGE,
  FLAG_FINDER,
  JEST_UTIL,
  LOADED_BY_JEST,
} from '../../protocol/knownPackages';
import type {Observer} from './Observer';
import {callingFiles, framesNow, isOutsideSandbox, isReporters} from './whoCalls';

const LISTS_ALL_KEYS = /^(ownKeys|getOwnProperty)/;

const ARGUMENTS: NamedSubject = {kind: 'setting', name: 'arguments'};
const realEnv = process.env;
const realArguments = process.argv;

/** How a variable or the arguments are in this process. */
export const fingerprintHere = (subject: NamedSubject, ignoreEnv?: string[]): string =>
  subject.kind === 'setting'
    ? shortHash(realArguments.join('\0'))
    : variableFingerprint(subject, realEnv, ignoreEnv);

export const isJestsOrOurs = (caller = ''): boolean => JEST_UTIL.test(caller) || isReporters(caller);

type Process = Pick<NodeJS.Process, 'env' | 'argv'>;

/** Makes each read through this `process` object an input from now on. */
export function observeProcess(owner: Process, observer: Observer): void {
  const note = (subject: NamedSubject): void =>
    observer.readNamed(subject, () => fingerprintHere(subject, observer.settings?.ignoreEnv));
  const isListening = (): boolean => observer.isListening && !observer.ignoresVariables;
  // Some variables are read in hot loops, where a stack would be too slow.
  let beingCopied = new Set<string | symbol>();
  let seen = new Set<string>();
  let seenIn: unknown[] = [];
  const isNew = (name: string): boolean => {
    if (seenIn[0] !== observer.work || seenIn[1] !== observer.file) {
      seenIn = [observer.work, observer.file];
      seen = new Set();
    }
    return isListening() && !seen.has(name);
  };

  if (!isWatched(owner.env)) {
    owner.env = watchedVariables(owner.env, {
      onRead(name) {
        if (beingCopied.delete(name) || !isNew(name)) return;
        const files = callingFiles();
        // It only colours a tool's errors. Jest sets it in workers, so every file would run again in band.
        if (name === 'FORCE_COLOR' && owner === process && COLOR_PACKAGE.test(files[0] ?? '')) return;
        // A tool may bring its own copy of Jest's packages.
        if (isJestsOrOurs(owner === process ? files.find(file => !LOADED_BY_JEST.test(file)) : files[0])) {
          return;
        }
        seen.add(name);
        note({kind: 'variable', name});
      },
      onListing(names) {
        if (!isListening()) return true;
        const frames = framesNow();
        const [caller = ''] = callingFiles(frames);
        if (!isJestsOrOurs(caller)) {
          note({kind: 'variableNames', name: DEBUG_PACKAGE.test(caller) ? 'DEBUG_' : ''});
        }
        // That saves a stack for each variable and test file.
        if (owner === process && frames[0]?.getFunctionName() === 'assign' && JEST_UTIL.test(caller)) {
          beingCopied = new Set(names);
        }
        return !LISTS_ALL_KEYS.test(frames[0]?.getFunctionName() ?? '');
      },
      onInspection(names) {
        if (!isListening()) return;
        note({kind: 'variableNames', name: ''});
        for (const name of names) note({kind: 'variable', name});
      },
    });
  }
  if (isWatched(owner.argv)) return;
  owner.argv = watchedArguments(owner.argv, () => {
    if (!isNew('\0arguments')) return;
    const caller = callingFiles().find(file => !FLAG_FINDER.test(file)) ?? '';
    // Packages outside the sandbox look for flags such as --color and --watch, which count as settings.
    const isToolsPackage = owner === process && isPackageFile(caller) && isOutsideSandbox(caller);
    if (isToolsPackage || COLOR_PACKAGE.test(caller) || isJestsOrOurs(caller)) return;
    seen.add('\0arguments');
    note(ARGUMENTS);
  });
}

/** Also observes each copy of `process` that Jest makes during `make`, before the test environment can read from it. */
export function observeCopiesOfProcess<Result>(observer: Observer, make: () => Result): Result {
  const prototype = Object.getPrototypeOf(process) as object;
  function set(this: Process, value: unknown): void {
    Object.defineProperty(this, 'env', {value, writable: true, enumerable: true, configurable: true});
    observeProcess(this, observer);
  }
  Object.defineProperty(prototype, 'env', {set, configurable: true});
  try {
    return make();
  } finally {
    Reflect.deleteProperty(prototype, 'env');
  }
}

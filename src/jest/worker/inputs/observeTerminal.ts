// A test may depend on a terminal, which it has in band and never in a worker, and on where Jest's console writes.
import tty from 'node:tty';
import {cached} from '../../../base/records';
import {onJestConsoleEntry} from '../../internals/console';
import {isJestsOrOurs} from './observeProcess';
import type {Observer} from './Observer';
import {callingFiles} from './whoCalls';

const TERMINAL = ['terminal'];
/** Under `verbose`, a spy on a stream hears the console too. */
const OF_STREAMS = [...TERMINAL, 'verbose', 'useStderr'];

function noteSettings(names: string[], observer: Observer): void {
  for (const name of names) observer.readNamed({kind: 'setting', name});
}

/** Wraps a function, so that the settings become inputs of each test file that calls it. */
function observed<Asks extends (...args: never[]) => unknown>(
  asks: Asks,
  settings: string[],
  observer: Observer,
): Asks {
  let notedFor: unknown;
  const apply = (target: Asks, receiver: unknown, args: unknown[]): unknown => {
    // A stack for each call would be too slow. Jest's own modules call it as they load in each sandbox.
    const mayCount = observer.work === 'test' && !observer.ignoresVariables && notedFor !== observer.file;
    if (mayCount && !isJestsOrOurs(callingFiles()[0])) {
      noteSettings(settings, observer);
      notedFor = observer.file;
    }
    return Reflect.apply(target, receiver, args);
  };
  return new Proxy(asks, {apply});
}

export function observeIsatty(observer: Observer): void {
  tty.isatty = observed(tty.isatty, TERMINAL, observer);
}

export function observeStreams(sandboxProcess: object, observer: Observer): void {
  for (const name of ['stdin', 'stdout', 'stderr']) {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its receiver
    const {get, configurable} = Object.getOwnPropertyDescriptor(sandboxProcess, name) ?? {};
    if (get && configurable) {
      Object.defineProperty(sandboxProcess, name, {get: observed(get, OF_STREAMS, observer)});
    } else noteSettings(OF_STREAMS, observer);
  }
}

/** A verbose run prints logs at once, and Jest may leave them out of the result. So that setting counts for a file that logs. */
export const observeVerboseLogs = cached((observer: Observer) =>
  onJestConsoleEntry(() => observer.file?.recorder.add({kind: 'setting', name: 'verbose', fingerprint: ''})),
);

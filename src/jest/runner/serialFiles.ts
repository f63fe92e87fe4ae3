import type {Test} from '@jest/reporters';
import {readBytes} from '../../io/realFs';
import type {JestRunner} from '../internals/runner';
import {hasPragma} from '../protocol/hasPragma';

export function isSerial({path}: Test): boolean {
  try {
    return hasPragma(readBytes(path).toString(), 'serial');
  } catch {
    // Jest is about to report that the file cannot be read.
    return false;
  }
}

/** Makes the runner keep the files marked `@serial` until all others have ended, and then run them in one worker. */
export function keepSerialFilesApart(runner: JestRunner): void {
  const runTests = runner.runTests.bind(runner);
  runner.runTests = async (tests, watcher, {isOver, ...options}) => {
    const serial = new Set(options.serial || options.maxWorkers === 1 ? [] : tests.filter(isSerial));
    const others = tests.filter(test => !serial.has(test));
    if (others.length > 0) await runTests(others, watcher, options);
    if (serial.size === 0 || watcher.isInterrupted() || isOver?.()) return;
    await runTests([...serial], watcher, {...options, maxWorkers: 1});
  };
}

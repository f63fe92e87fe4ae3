import {isNativeError} from 'node:util/types';
import {isMockFunction} from '../../internals/console';
import type {SandboxGlobal} from '../../internals/runtime';

/** The text that Node prints for these arguments of `process.emitWarning`. */
function messageOf([warning, typeOrOptions]: unknown[]): string {
  if (isNativeError(warning)) return `${warning.name}: ${warning.message}`;
  const type =
    typeof typeOrOptions === 'string' ? typeOrOptions : (typeOrOptions as {type?: string} | undefined)?.type;
  return `${type ?? 'Warning'}: ${String(warning)}`;
}

/** Undefined unless the text is a warning as Node prints it, such as "(node:12) [DEP0005] DeprecationWarning: …". */
export const withoutNodesPrefix = (text: string): string | undefined =>
  /^\(node:\d+\) (?:\[\S+\] )?(.*)/.exec(text)?.[1];

/** Node's event for a warning comes too late, often after its test file has ended. So this wraps the sandbox's function. */
export function onEmittedWarning(sandbox: SandboxGlobal, listener: (message: string) => void): void {
  const sandboxProcess = sandbox.process as {emitWarning?: (...args: unknown[]) => void} | undefined;
  if (
    !sandboxProcess?.emitWarning ||
    sandboxProcess === process ||
    isMockFunction(sandboxProcess.emitWarning)
  ) {
    return;
  }
  sandboxProcess.emitWarning = new Proxy(sandboxProcess.emitWarning, {
    apply(original, receiver, args: unknown[]): void {
      Reflect.apply(original, receiver, args);
      listener(messageOf(args));
    },
  });
}

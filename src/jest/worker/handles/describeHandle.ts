import type {ChildProcess} from 'node:child_process';
import type {Server, Socket} from 'node:net';
import type {Worker} from 'node:worker_threads';
import type {HandleKind} from '../../../model/openHandles';
import {formatDuration} from '../../../wording/format';
import {delayOf, isInterval, type Timer} from './nodeInternals';

export interface HandleDescription {
  kind: HandleKind;
  description: string;
  /** True for a connection that usually ends by itself in a moment. */
  isClosing?: boolean;
}

export function describeTimer(timer: Timer): HandleDescription {
  const ms = delayOf(timer);
  const delay = ms % 1000 === 0 ? `${ms / 1000}s` : formatDuration(ms);
  return {kind: 'timer', description: `${isInterval(timer) ? 'an interval' : 'a timeout'} of ${delay}`};
}

function isA(handle: object, className: string): boolean {
  const prototype = Object.getPrototypeOf(handle) as object | null;
  return prototype !== null && (prototype.constructor.name === className || isA(prototype, className));
}

function describeServer(server: Server): HandleDescription | undefined {
  const address = server.listening ? server.address() : null;
  if (address === null) return undefined;
  return {
    kind: 'server',
    description: `a server on ${typeof address === 'string' ? address : `port ${address.port}`}`,
  };
}

function describeSocket(
  socket: Socket & {server?: Server | null; fd?: number},
): HandleDescription | undefined {
  // A server that listens stands for its side of each connection, and a standard stream is the process's.
  if (socket.destroyed || socket.server?.listening || socket.fd !== undefined) return undefined;
  if (socket.server) {
    return {kind: 'socket', description: 'a connection that has outlived its server', isClosing: true};
  }
  const peer = socket.remotePort ? ` to ${socket.remoteAddress}:${socket.remotePort}` : '';
  return {kind: 'socket', description: `a connection${peer}`, isClosing: socket.writableEnded};
}

function describeProcess({
  exitCode,
  signalCode,
  pid,
  spawnfile,
  stdio,
}: ChildProcess): HandleDescription | undefined {
  if (pid === undefined) return undefined;
  const child = `a child process (${spawnfile.replace(/.*[\\/]/, '')})`;
  if (exitCode === null && signalCode === null) return {kind: 'process', description: child};
  // Killing a shell or npm leaves what it has started, and that holds the pipes open.
  const hasOpenPipe = stdio.slice(1).some(pipe => pipe && !pipe.destroyed);
  return hasOpenPipe
    ? {kind: 'process', description: `a process that has outlived its parent, ${child}`}
    : undefined;
}

/** Undefined for a handle that has closed. */
export function describeHandle(handle: object): HandleDescription | undefined {
  if (isA(handle, 'ChildProcess')) return describeProcess(handle as ChildProcess);
  if (isA(handle, 'Server')) return describeServer(handle as Server);
  if (isA(handle, 'Worker')) {
    return (handle as Worker).threadId === -1 ? undefined : {kind: 'worker', description: 'a worker thread'};
  }
  if (isA(handle, 'Duplex')) return describeSocket(handle as Socket);
  if (isA(handle, 'Socket')) return {kind: 'socket', description: 'a UDP socket'};
  if (isA(handle, 'MessagePort')) return {kind: 'other', description: 'a message port'};
  return {
    kind: 'other',
    description: isA(handle, 'FSWatcher') || isA(handle, 'StatWatcher') ? 'a file watcher' : 'a handle',
  };
}

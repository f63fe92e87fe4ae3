// What happens in another process, thread or machine cannot be tracked, so a file that reaches one is never reused.
import {subscribe} from 'node:diagnostics_channel';
import {bindingOf, prototypeIn, watchCalls, type Binding} from './nodeBindings';

export interface OutsideListener {
  refuse(obstacle: string): void;
}

const THIS_MACHINE = /^(localhost|127\.[\d.]+|::1?|0\.0\.0\.0|::ffff:127\.[\d.]+)$/;
const WRITES = [
  'writev',
  'writeBuffer',
  'writeAsciiString',
  'writeUtf8String',
  'writeUcs2String',
  'writeLatin1String',
];

interface Handle {
  getsockname?(out: {port?: number}): void;
}

function watchNetwork(currentListener: () => OutsideListener | undefined): void {
  const [tcp, pipe] = [prototypeIn('tcp_wrap', 'TCP'), prototypeIn('pipe_wrap', 'Pipe')];
  const addressesByListener = new WeakMap<object, Set<unknown>>();
  const openersByConnection = new WeakMap<object, OutsideListener | undefined>();
  const noteServer = (address: unknown): void => {
    const listener = currentListener();
    if (listener) {
      addressesByListener.set(listener, (addressesByListener.get(listener) ?? new Set()).add(address));
    }
  };
  const noteConnection = (handle: object, ownAddress: unknown, shown: string): void => {
    const listener = currentListener();
    openersByConnection.set(handle, listener);
    if (listener && !addressesByListener.get(listener)?.has(ownAddress)) {
      listener.refuse(`it connected to ${shown}`);
    }
  };

  watchCalls(tcp, 'listen', (_, handle: Handle) => () => {
    const address: {port?: number} = {};
    handle.getsockname?.(address);
    noteServer(address.port);
  });
  watchCalls(pipe, 'bind', ([name]) => noteServer(name));
  for (const name of ['connect', 'connect6']) {
    watchCalls(tcp, name, ([, host, port], handle) =>
      noteConnection(handle, THIS_MACHINE.test(String(host)) && port, `${String(host)}:${String(port)}`),
    );
  }
  watchCalls(pipe, 'connect', ([, name], handle) => noteConnection(handle, name, 'a local socket'));

  // A pool or a test environment may keep a connection from one file to the next.
  const onWrite = (_: unknown[], handle: object): void => {
    const connection = (Reflect.get(handle, '_parent') as object | undefined) ?? handle;
    const listener = currentListener();
    if (openersByConnection.has(connection) && openersByConnection.get(connection) !== listener) {
      listener?.refuse('it used a connection that an earlier file had opened');
    }
  };
  for (const prototype of [Object.getPrototypeOf(tcp) as Binding, prototypeIn('tls_wrap', 'TLSWrap')]) {
    for (const name of WRITES) watchCalls(prototype, name, onWrite);
  }

  const refuseNetwork = (): void => currentListener()?.refuse('it used the network');
  const dns = bindingOf('cares_wrap');
  watchCalls(dns, 'getaddrinfo', ([, host]) =>
    THIS_MACHINE.test(String(host)) ? undefined : refuseNetwork(),
  );
  watchCalls(dns, 'getnameinfo', refuseNetwork);
  const watchAll = (prototype: Binding, names: RegExp): void => {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (names.test(name)) watchCalls(prototype, name, refuseNetwork);
    }
  };
  watchAll(prototypeIn('cares_wrap', 'ChannelWrap'), /^(query|getHostByAddr)/);
  watchAll(prototypeIn('udp_wrap', 'UDP'), /^(bind|connect|send)6?$/);
}

/** `isOwnWork` tells whether the caller is the reporter, which runs git and a thread beside the tests of its process. */
export function watchOutside(
  currentListener: () => OutsideListener | undefined,
  isOwnWork: () => boolean,
): void {
  const refusing = (obstacle: string) => (): void => {
    const listener = currentListener();
    if (listener && !isOwnWork()) listener.refuse(obstacle);
  };
  watchCalls(prototypeIn('process_wrap', 'Process'), 'spawn', refusing('it started a process'));
  watchCalls(bindingOf('spawn_sync'), 'spawn', refusing('it started a process'));
  subscribe('worker_threads', refusing('it started a thread'));
  watchNetwork(currentListener);
}

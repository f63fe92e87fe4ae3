// A test file may talk to a server of its own, on a port that the system chose. Any other peer cannot be tracked.
import type {Listener} from './Listener';
import {bindingOf, prototypeIn, requireKnownMembers, watchCalls, wordsOf} from './nodeBindings';

const THIS_MACHINE = /^(localhost|127\.[\d.]+|::1?|0\.0\.0\.0|::ffff:127\.[\d.]+)$/;
const WRITES = wordsOf(
  'writev writeBuffer writeAsciiString writeUtf8String writeUcs2String writeLatin1String',
);
const LAST_STANDARD_STREAM = 2;

interface Handle {
  fd?: number;
  getsockname?(out: {port?: number}): void;
}

function requireKnownNetwork(): void {
  requireKnownMembers(bindingOf('tcp_wrap'), 'tcp_wrap', ['TCP', 'TCPConnectWrap']);
  requireKnownMembers(bindingOf('pipe_wrap'), 'pipe_wrap', ['Pipe', 'PipeConnectWrap']);
  requireKnownMembers(bindingOf('udp_wrap'), 'udp_wrap', ['UDP', 'SendWrap']);
  requireKnownMembers(
    bindingOf('cares_wrap'),
    'cares_wrap',
    /^(getaddrinfo|getnameinfo|canonicalizeIP|convertIpv6StringToBuffer|strerror|\w+ReqWrap|ChannelWrap)$/,
  );
  const ofStream = /^(open|bind6?|listen|connect6?|reset|fchmod|[gs]et\w+)$/;
  requireKnownMembers(prototypeIn('tcp_wrap', 'TCP'), 'TCP', ofStream);
  requireKnownMembers(prototypeIn('pipe_wrap', 'Pipe'), 'Pipe', ofStream);
}

/** Every lookup of a name but this machine's, and every use of UDP. */
function watchLookups(listener: Listener): void {
  const loseTrack = (): void => {
    if (listener.isListening) listener.loseTrack('used the network');
  };
  const dns = bindingOf('cares_wrap');
  watchCalls(dns, 'getaddrinfo', ([, host]) => (THIS_MACHINE.test(String(host)) ? undefined : loseTrack()));
  watchCalls(dns, 'getnameinfo', loseTrack);
  const watchAllBut = (prototype: object, harmless: RegExp): void => {
    for (const [name, {value}] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value === 'function' && !harmless.test(name)) watchCalls(prototype, name, loseTrack);
    }
  };
  watchAllBut(prototypeIn('cares_wrap', 'ChannelWrap'), /^(constructor|set\w+|cancel)$/);
  watchAllBut(prototypeIn('udp_wrap', 'UDP'), /^constructor$/);
}

function watchConnections(listener: Listener): void {
  const [tcp, pipe] = [prototypeIn('tcp_wrap', 'TCP'), prototypeIn('pipe_wrap', 'Pipe')];
  const ownersByAddress = new Map<unknown, WeakRef<object>>();
  const ownersByConnection = new WeakMap<object, object | undefined>();

  const noteAddress = (address: unknown): void => {
    if (listener.owner) ownersByAddress.set(address, new WeakRef(listener.owner));
  };
  const noteAccepted = (server: object): void => {
    const {owner} = listener;
    if (!owner || typeof Reflect.get(server, 'onconnection') !== 'function') return;
    watchCalls(server, 'onconnection', ([, connection]) => {
      if (connection) ownersByConnection.set(connection, owner);
    });
  };
  const noteOpened = (connection: object, address: unknown, shown: string): void => {
    const {owner, isListening} = listener;
    ownersByConnection.set(connection, owner);
    const isOwnServer = owner && ownersByAddress.get(address)?.deref() === owner;
    if (isListening && !isOwnServer) listener.loseTrack(`connected to ${shown}`);
  };

  for (const name of ['bind', 'bind6']) {
    // Whether the port is free depends on the other test files, and on the machine.
    watchCalls(tcp, name, ([, port]) => {
      if (port && listener.isListening) listener.refuse(`used the fixed port ${Number(port)}`);
    });
  }
  watchCalls(tcp, 'listen', (_, server: Handle) => () => {
    const address: {port?: number} = {};
    server.getsockname?.(address);
    noteAddress(address.port);
    noteAccepted(server);
  });
  watchCalls(pipe, 'bind', ([name]) => {
    noteAddress(name);
    if (listener.isListening) listener.write(String(name), 'replace');
  });
  watchCalls(pipe, 'listen', (_, server) => noteAccepted(server));
  for (const name of ['connect', 'connect6']) {
    watchCalls(tcp, name, ([, host, port], connection) =>
      noteOpened(connection, THIS_MACHINE.test(String(host)) && port, `${String(host)}:${String(port)}`),
    );
  }
  watchCalls(pipe, 'connect', ([, name], connection) => noteOpened(connection, name, 'a local socket'));

  // A pool may keep a connection from `globalSetup`, or from one file to the next.
  const onWrite = (_: unknown[], handle: object): void => {
    if (!listener.isListening) return;
    const connection: Handle = (Reflect.get(handle, '_parent') as object | undefined) ?? handle;
    if (ownersByConnection.has(connection) && ownersByConnection.get(connection) === listener.owner) return;
    const isSocket = [tcp, pipe].some(each => Object.prototype.isPrototypeOf.call(each, connection));
    const {fd = -1} = connection;
    const isJestsChannel = fd === (process.channel as Handle | undefined)?.fd;
    const isStandardStream = fd >= 0 && fd <= LAST_STANDARD_STREAM;
    if (isSocket && !isJestsChannel && !isStandardStream) {
      listener.loseTrack('used a connection that it had not opened');
    }
  };
  for (const prototype of [Object.getPrototypeOf(tcp) as object, prototypeIn('tls_wrap', 'TLSWrap')]) {
    for (const name of WRITES) watchCalls(prototype, name, onWrite);
  }
}

/** It throws if a binding has a member that is not known. */
export function watchNetwork(listener: Listener): void {
  requireKnownNetwork();
  watchLookups(listener);
  watchConnections(listener);
}

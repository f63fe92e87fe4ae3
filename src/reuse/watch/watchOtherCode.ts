// What happens in another process, a thread or native code cannot be tracked.
import {subscribe} from 'node:diagnostics_channel';
import {isBuiltin} from 'node:module';
import type {Listener} from './Listener';
import {
  bindingOf,
  loadedPartsOfNode,
  prototypeIn,
  requireKnownMembers,
  watchCalls,
  wordsOf,
} from './nodeBindings';

/** Node's own modules that only compute, or whose every way out of the process is watched. */
const KNOWN_CORE_MODULES = new Set(
  wordsOf(`
  assert assert/strict async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns
  dns/promises domain events fs fs/promises http http2 https inspector inspector/promises module net os path path/posix
  path/win32 perf_hooks process punycode querystring readline readline/promises repl stream stream/consumers
  stream/promises stream/web string_decoder sys timers timers/promises tls tty url util util/types v8 vm worker_threads zlib
  _http_agent _http_client _http_common _http_incoming _http_outgoing _http_server _stream_duplex _stream_passthrough
  _stream_readable _stream_transform _stream_wrap _stream_writable _tls_common _tls_wrap`),
);

/** The unknown modules for whose loading someone has been blamed. */
const explained = new Set<string>();

const isUnknownCoreModule = (name: string): boolean =>
  isBuiltin(`node:${name}`) && !KNOWN_CORE_MODULES.has(name);

const describeLoading = (name: string): string => `loaded node:${name}, which cannot be tracked`;

export function noteCoreModule(listener: Listener, specifier: unknown): void {
  if (typeof specifier !== 'string' || !isBuiltin(specifier)) return;
  const name = specifier.replace(/^node:/, '');
  if (!isUnknownCoreModule(name) || !listener.isListening) return;
  explained.add(name);
  listener.loseTrack(describeLoading(name));
}

/** Describes a part of Node that cannot be tracked and has come into the process unobserved, as by an ES module's import. */
export function unexplainedCoreModule(): string | undefined {
  const names = loadedPartsOfNode();
  // Their thread reads the ES modules.
  if (names.includes('internal/modules/esm/hooks')) return "registered hooks for Node's loader";
  const name = names.find(each => !explained.has(each) && isUnknownCoreModule(each));
  return name && describeLoading(name);
}

/** It throws if a binding has a member that is not known. */
export function watchOtherCode(listener: Listener): void {
  requireKnownMembers(bindingOf('process_wrap'), 'process_wrap', ['Process', 'getEnvPairs']);
  requireKnownMembers(prototypeIn('process_wrap', 'Process'), 'Process', ['spawn', 'kill']);
  requireKnownMembers(bindingOf('spawn_sync'), 'spawn_sync', ['spawn']);
  const losingTrack = (what: string) => (): void => {
    if (listener.isListening) listener.loseTrack(what);
  };
  watchCalls(prototypeIn('process_wrap', 'Process'), 'spawn', losingTrack('started a process'));
  watchCalls(bindingOf('spawn_sync'), 'spawn', losingTrack('started a process'));
  subscribe('worker_threads', losingTrack('started a thread'));
  watchCalls(process, 'dlopen', ([, path]) => {
    if (listener.isListening) listener.loadAddOn(String(path));
  });
  if ('getBuiltinModule' in process) {
    watchCalls(process, 'getBuiltinModule', ([name]) => noteCoreModule(listener, name));
  }
}

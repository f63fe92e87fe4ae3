import fs, {constants} from 'node:fs';
import {syncBuiltinESMExports} from 'node:module';
import {fileURLToPath} from 'node:url';
import type {FileKind} from '../Input';
import type {Write} from '../OwnFiles';
import type {Listener} from './Listener';
import {bindingOf, prototypeIn, requireKnownMembers, watchCalls, wordsOf} from './nodeBindings';

type Handler = (listener: Listener, path: string, args: unknown[]) => ((result: unknown) => void) | void;

const {O_RDWR, O_TRUNC, O_WRONLY, O_CREAT} = constants;
const STANDARD_INPUT = 0;

/** On Windows, Node puts `\\?\` before a path, or `\\?\UNC` in place of the first backslash of a network path. */
const withoutNamespace = (path: string): string =>
  path.startsWith('\\\\?\\') ? path.slice(4).replace(/^UNC\\/, '\\\\') : path;

export function pathOf(value: unknown): string | undefined {
  if (typeof value === 'string') return withoutNamespace(value);
  if (ArrayBuffer.isView(value)) return withoutNamespace(Buffer.from(value as Uint8Array).toString());
  const url = value as {href?: string; protocol?: string} | null | undefined;
  try {
    return url?.protocol === 'file:' && url.href ? fileURLToPath(url.href) : undefined;
  } catch {
    // Node is about to throw the same error.
    return undefined;
  }
}

const opens =
  (flagsAt: number): Handler =>
  (listener, path, args) => {
    const flags = Number(args[flagsAt]);
    if (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)) {
      listener.write(path, flags & O_TRUNC ? 'replace' : 'change');
    }
    if (!(flags & O_WRONLY)) listener.read('content', path);
  };
const reads =
  (kind: FileKind): Handler =>
  (listener, path) =>
    listener.read(kind, path);
const writes =
  (how: Write): Handler =>
  (listener, path) =>
    listener.write(path, how);
const copies: Handler = (listener, path, [, target]) => {
  listener.readAllBelow(path);
  listener.write(pathOf(target) ?? '', 'replace');
};
/** A copied folder may hold links. */
const copiesFolder: Handler = (listener, path, [, target]) => {
  listener.readAllBelow(path);
  listener.write(pathOf(target) ?? '', 'makeLink');
};

/** The name is known only from the result, which may come in a callback or a promise. */
const makesUnique: Handler = (listener, _, args) => {
  const note = (result: unknown): void => {
    const path = pathOf(Array.isArray(result) ? result[0] : result);
    if (path) listener.madeUnique(path);
  };
  const request = args.at(-1) as Record<string, unknown> | undefined;
  if (typeof request?.oncomplete === 'function') watchCalls(request, 'oncomplete', ([, path]) => note(path));
  return result => (result instanceof Promise ? void result.then(note, () => undefined) : note(result));
};

const each = (names: string, handler: Handler): [string, Handler][] =>
  wordsOf(names).map(name => [name, handler]);

/** The members of the binding whose first argument may be a path. */
const HANDLERS = new Map<string, Handler>([
  ...each('open openFileHandle readFileUtf8 ReadFileJob WriteFileJob', opens(1)),
  ...each('writeFileUtf8', opens(2)),
  ...each('access existsSync stat lstat readlink realpath', reads('entry')),
  ...each('readdir', reads('listing')),
  ...each('readdirRecursive', reads('tree')),
  ...each('unlink rmdir rmSync', writes('remove')),
  ...each('chmod chown lchown utimes lutimes', writes('change')),
  ...each('mkdir', writes('makeFolder')),
  ...each('mkdtemp mkstemp', makesUnique),
  ...each('copyFile cpSyncOverrideFile', copies),
  ...each('cpSyncCopyDir CpDirJob', copiesFolder),
  ...each('cpSyncCheckPaths', (listener, path, [, target]) => {
    listener.read('entry', path);
    // It makes the folders above the target.
    listener.write(`${pathOf(target)}/..`, 'makeFolder');
  }),
  ...each('symlink', (listener, _, [, link]) => listener.write(pathOf(link) ?? '', 'makeLink')),
  ...each('rename link', (listener, path, args) => {
    copiesFolder(listener, path, args);
    listener.write(path, 'remove');
  }),
  ...each('statfs', listener => listener.loseTrack('asked how full the disk is')),
]);

/** These work on what has been opened, or serve Node's own loader, whose modules are watched as they are read. */
const WITHOUT_PATH = wordsOf(`
  close read readBuffers fdatasync fsync ftruncate fstat writeBuffer writeBuffers writeString fchmod fchown futimes
  FSReqCallback FileHandle StatWatcher
  internalModuleStat internalModuleReadJSON legacyMainResolve getFormatOfExtensionlessFile`);

const JOB_CLASSES = ['ReadFileJob', 'WriteFileJob'];

function watchPaths(listener: Listener, owner: object, name: string, handler: Handler): void {
  watchCalls(owner, name, args => {
    const path = listener.isListening ? pathOf(args[0]) : undefined;
    return path === undefined ? undefined : handler(listener, path, args);
  });
}

/** Node does not give out the bindings behind these. */
function watchWithoutBinding(listener: Listener): void {
  for (const name of ['openAsBlob', 'openAsBlobSync'].filter(each => each in fs)) {
    watchPaths(listener, fs, name, reads('content'));
  }
  const opensFolder: Handler = (_, path, [, options]) =>
    listener.read((options as fs.OpenDirOptions | undefined)?.recursive ? 'tree' : 'listing', path);
  watchPaths(listener, fs, 'opendir', opensFolder);
  watchPaths(listener, fs, 'opendirSync', opensFolder);
  watchPaths(listener, fs.promises, 'opendir', opensFolder);
  // Node's own functions, such as `cp`, have taken `opendir` before.
  for (const name of ['read', 'readSync', 'entries', Symbol.asyncIterator]) {
    watchCalls(fs.Dir.prototype, name, (_, folder) => {
      if (listener.isListening) listener.read('listing', pathOf((folder as fs.Dir).path) ?? '');
    });
  }
}

/**
 * From Node 26.8, `readFile` and `writeFile` with a callback use classes that `fs` took from the binding as it loaded. So those
 * functions are watched, and a job that starts unannounced is an obstacle.
 */
function watchJobs(listener: Listener): void {
  const binding = bindingOf('fs');
  if (!JOB_CLASSES.some(name => name in binding)) return;
  let isAnnounced = false;
  const announce = (): (() => void) => {
    isAnnounced = true;
    return () => (isAnnounced = false);
  };
  const announcedJobs = new WeakSet<object>();
  const flagOf = (options: unknown): unknown => (options as {flag?: unknown} | undefined)?.flag;
  watchPaths(listener, fs, 'readFile', (_, path, [, options]) => {
    // Any other flag may make the file.
    if (![undefined, 'r'].includes(flagOf(options) as string)) listener.write(path, 'change');
    listener.read('content', path);
    return announce();
  });
  watchPaths(listener, fs, 'writeFile', (_, path) => {
    listener.write(path, 'change');
    return announce();
  });
  for (const name of JOB_CLASSES) {
    watchCalls(binding, name, () => job => announcedJobs.add(job as object));
    watchCalls(prototypeIn('fs', name), 'run', (_, job) => {
      if (listener.isListening && !isAnnounced && !announcedJobs.has(job)) {
        listener.loseTrack('used a file through a function of fs that was taken before tracking began');
      }
      isAnnounced = false;
    });
  }
}

/** From now on, tells the listener of every use of a path. It throws if the binding has a member that is not known. */
export function watchFiles(listener: Listener): void {
  const binding = bindingOf('fs');
  requireKnownMembers(binding, 'fs', [...HANDLERS.keys(), ...WITHOUT_PATH]);
  for (const [name, handler] of HANDLERS) if (name in binding) watchPaths(listener, binding, name, handler);
  for (const name of ['read', 'readBuffers', 'readFileUtf8']) {
    watchCalls(binding, name, ([descriptor]) => {
      if (descriptor === STANDARD_INPUT && listener.isListening) {
        listener.loseTrack('read the standard input');
      }
    });
  }
  watchPaths(listener, prototypeIn('fs', 'StatWatcher'), 'start', reads('entry'));
  watchPaths(listener, prototypeIn('fs_event_wrap', 'FSEvent'), 'start', reads('entry'));
  watchPaths(listener, process, 'chdir', reads('entry'));
  watchWithoutBinding(listener);
  watchJobs(listener);
  if ('loadEnvFile' in process) {
    watchCalls(process, 'loadEnvFile', ([file]) => {
      if (listener.isListening) listener.read('content', pathOf(file) ?? '.env');
    });
  }
  syncBuiltinESMExports();
}

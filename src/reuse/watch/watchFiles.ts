import fs, {constants} from 'node:fs';
import {fileURLToPath} from 'node:url';
import type {FileKind} from '../Input';
import {bindingOf, watchCalls} from './nodeBindings';

/** Hears what is asked of the file system. Paths are as the caller gave them. */
export interface FileListener {
  read(kind: FileKind, path: string): void;
  /** After `replace`, nothing is left of what the path held. */
  write(path: string, how: 'replace' | 'remove' | 'change' | 'makeFolder' | 'makeLink'): void;
  madeTemporaryFolder(path: string): void;
  refuse(obstacle: string): void;
}

type Handler = (listener: FileListener, path: string, args: unknown[]) => ((result: unknown) => void) | void;

const {O_RDWR, O_TRUNC, O_WRONLY, O_CREAT} = constants;

export function pathOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value)) return Buffer.from(value as Uint8Array).toString();
  const url = value as {href?: string; protocol?: string} | null | undefined;
  return url?.protocol === 'file:' && url.href ? fileURLToPath(url.href) : undefined;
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
  (how: Parameters<FileListener['write']>[1]): Handler =>
  (listener, path) =>
    listener.write(path, how);
const copies: Handler = (listener, path, [, target]) => {
  listener.read('content', path);
  listener.write(pathOf(target) ?? '', 'replace');
};

/** The folder's name is known only from the result, which may come in a callback or a promise. */
const makesTemporaryFolder: Handler = (listener, _, args) => {
  const note = (path: unknown): void => {
    if (pathOf(path)) listener.madeTemporaryFolder(pathOf(path) ?? '');
  };
  const request = args.at(-1) as Record<string, unknown> | undefined;
  if (typeof request?.oncomplete === 'function') watchCalls(request, 'oncomplete', ([, path]) => note(path));
  return result => (result instanceof Promise ? void result.then(note, () => undefined) : note(result));
};

const each = (names: string, handler: Handler): [string, Handler][] =>
  names.split(' ').map(name => [name, handler]);

const HANDLERS = new Map<string, Handler>([
  ...each('open openFileHandle readFileUtf8', opens(1)),
  ...each('writeFileUtf8', opens(2)),
  ...each('access existsSync stat lstat readlink realpath', reads('entry')),
  ...each('readdir', reads('listing')),
  ...each('readdirRecursive', reads('tree')),
  ...each('unlink rmdir rmSync', writes('remove')),
  ...each('chmod chown lchown utimes lutimes', writes('change')),
  ...each('mkdir', writes('makeFolder')),
  ...each('mkdtemp', makesTemporaryFolder),
  ...each('copyFile cpSyncOverrideFile link', copies),
  ...each('cpSyncCheckPaths', reads('entry')),
  ...each('symlink', (listener, _, [, link]) => listener.write(pathOf(link) ?? '', 'makeLink')),
  ...each('rename', (listener, path, args) => {
    copies(listener, path, args);
    listener.read('tree', path);
    listener.write(path, 'remove');
  }),
  // Node's own loader uses these, for code outside the sandbox.
  ...each(
    'internalModuleStat internalModuleReadJSON legacyMainResolve getFormatOfExtensionlessFile',
    () => undefined,
  ),
]);

/** Node does not give out the bindings behind `openAsBlob` and `opendir`. For the latter, this watches the `Dir` that it returns. */
function watchWithoutBinding(currentListener: () => FileListener | undefined): void {
  watchCalls(fs, 'openAsBlob', ([file]) => currentListener()?.read('content', pathOf(file) ?? ''));
  const prototype = fs.Dir.prototype as unknown as Record<string | symbol, unknown>;
  for (const name of ['read', 'readSync', 'entries', Symbol.asyncIterator]) {
    watchCalls(prototype, name as string, (_, folder) =>
      currentListener()?.read('tree', pathOf((folder as fs.Dir).path) ?? ''),
    );
  }
}

/** From now on, tells the current listener of every call that has a path. A call that we do not know is an obstacle. */
export function watchFiles(currentListener: () => FileListener | undefined): void {
  watchWithoutBinding(currentListener);
  const binding = bindingOf('fs');
  for (const name of Object.keys(binding)) {
    if (typeof binding[name] !== 'function' || /^[A-Z]/.test(name)) continue;
    const handler =
      HANDLERS.get(name) ?? (listener => listener.refuse(`it used fs.${name}, which cannot be tracked`));
    watchCalls(binding, name, args => {
      const listener = currentListener();
      const path = listener && pathOf(args[0]);
      return listener && path !== undefined ? handler(listener, path, args) : undefined;
    });
  }
}

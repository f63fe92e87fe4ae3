// The watchers rely on how Node is built, which any release may change. So they are proved on scratch files first.
import fs from 'node:fs';
import {createRequire} from 'node:module';
import {join} from 'node:path';
import {finished} from 'node:stream/promises';
import type {FileKind} from '../Input';
import type {Listener} from './Listener';
import {watchCalls, wordsOf} from './nodeBindings';

interface Scratch {
  file: string;
  folder: string;
  /** A file in `folder`. */
  inner: string;
  /** A path at which there is nothing yet. */
  fresh: string;
}

type Heard = `${FileKind | 'write'} ${string}`;

/** The arguments of a call, and what must be heard of it. */
type Form = (paths: Scratch) => [args: unknown[], ...expected: Heard[]];

const each = (names: string, form: Form): [string, Form][] => wordsOf(names).map(name => [name, form]);

/** Each function of `fs` that takes a path. It is tried in all the styles that it has: sync, callback and promise. */
const FORMS: [string, Form][] = [
  ...each('readFile openAsBlob createReadStream', ({file}) => [[file], `content ${file}`]),
  ...each('readFile', ({file}) => [[file, 'utf8'], `content ${file}`]),
  ...each('open', ({file}) => [[file, 'r'], `content ${file}`]),
  ...each('access exists stat lstat readlink realpath', ({file}) => [[file], `entry ${file}`]),
  ...each('readdir opendir', ({folder}) => [[folder], `listing ${folder}`]),
  ...each('readdir opendir', ({folder}) => [[folder, {recursive: true}], `listing ${join(folder, 'deep')}`]),
  ...each('opendir', ({fresh}) => [[fresh], `listing ${fresh}`]),
  ...each('glob', ({folder}) => [['*', {cwd: folder}], `listing ${folder}`]),
  ...each('writeFile appendFile', ({fresh}) => [[fresh, 'text'], `write ${fresh}`]),
  ...each('writeFile', ({fresh}) => [[fresh, Buffer.from('bytes')], `write ${fresh}`]),
  ...each('createWriteStream mkdir rmdir unlink truncate', ({fresh}) => [[fresh], `write ${fresh}`]),
  ...each('mkdtemp mkdtempDisposable mkstemp', ({fresh}) => [[fresh], `write ${fresh}`]),
  ...each('chmod', ({fresh}) => [[fresh, 0o600], `write ${fresh}`]),
  ...each('chown lchown utimes lutimes', ({fresh}) => [[fresh, 0, 0], `write ${fresh}`]),
  ...each('copyFile cp link', ({file, fresh}) => [[file, fresh], `content ${file}`, `write ${fresh}`]),
  ...each('cp', ({folder, inner, fresh}) => [
    [folder, fresh, {recursive: true}],
    `content ${inner}`,
    `write ${fresh}`,
  ]),
  ...each('symlink', ({file, fresh}) => [[file, fresh], `write ${fresh}`]),
  ...each('rename', ({fresh}) => [[`${fresh}-old`, fresh], `write ${fresh}-old`, `write ${fresh}`]),
  ...each('rm', ({fresh}) => {
    fs.mkdirSync(fresh);
    return [[fresh, {recursive: true}], `write ${fresh}`];
  }),
];

/** These take no path, or are watched in a way that needs no proof. */
const OTHER_FUNCTIONS = wordsOf(`
  close fchmod fchown fdatasync fstat fsync ftruncate futimes read readv write writev lchmod statfs watch watchFile
  unwatchFile Dir Dirent Stats ReadStream WriteStream FileReadStream FileWriteStream Utf8Stream _toUnixTimestamp`);

/** A function that is new to us may reach files without the binding, so a test file that calls it has to run. */
export function watchUnknownFunctions(listener: Listener): void {
  const known = new Set([...FORMS.map(([name]) => name), ...OTHER_FUNCTIONS]);
  for (const owner of [fs, fs.promises]) {
    for (const name of Object.keys(owner).filter(each => !known.has(each.replace(/Sync$/, '')))) {
      if (typeof Object.getOwnPropertyDescriptor(owner, name)?.value !== 'function') continue;
      watchCalls(owner, name, () => {
        if (listener.isListening) listener.loseTrack(`used fs.${name}, which cannot be tracked`);
      });
    }
  }
}

/** Keeps what it hears, as lines such as `content /a/b`. */
export class Ear implements Listener {
  readonly isListening = true;
  readonly owner = undefined;
  readonly heard: string[] = [];
  read = (kind: FileKind, path: string): void => void this.heard.push(`${kind} ${path}`);
  readAllBelow = (path: string): void => void this.heard.push(`content ${path}`);
  readTimes = (): void => void this.heard.push('times ');
  write = (path: string): void => void this.heard.push(`write ${path}`);
  madeUnique = this.write;
  readNamed = (): void => undefined;
  loadAddOn = this.readNamed;
  refuse = this.readNamed;
  loseTrack = this.readNamed;

  /** What is heard of a folder as a whole counts for all that is in it, and a random name for its prefix. */
  hasHeard(expected: Heard): boolean {
    const asTree = expected.replace(/^listing/, 'tree');
    const isCovered = (line: string): boolean =>
      asTree.startsWith(line) || (line.startsWith('content') && expected.startsWith(line));
    return this.heard.some(
      line => line === expected || isCovered(line) || (/^write/.test(line) && line.startsWith(expected)),
    );
  }
}

/** Some of what a call gives touches the file system only when it is used. The process's end closes it. */
async function use(result: unknown): Promise<void> {
  if (result instanceof fs.WriteStream) return finished(result.end());
  const iterable = result as AsyncIterable<unknown> | undefined;
  if (iterable?.[Symbol.asyncIterator]) for await (const item of iterable) void item;
}

type Call = (...args: unknown[]) => unknown;

function stylesOf(name: string): [label: string, call: Call][] {
  const takesCallback = !/^(create|openAsBlob)/.test(name);
  const styles: [string, unknown][] = [
    [`fs.${name}Sync`, Reflect.get(fs, `${name}Sync`)],
    [`fs.promises.${name}`, Reflect.get(fs.promises, name)],
  ];
  const plain = Reflect.get(fs, name) as Call | undefined;
  const withCallback: Call = (...args) =>
    new Promise(resolve => plain?.(...args, (_: unknown, result: unknown) => resolve(result)));
  styles.push([`fs.${name}`, plain && takesCallback ? withCallback : plain]);
  return styles.filter((style): style is [string, Call] => typeof style[1] === 'function');
}

function makeScratch(root: string): Omit<Scratch, 'fresh'> {
  const paths = {
    file: join(root, 'file'),
    folder: join(root, 'folder'),
    inner: join(root, 'folder', 'inner'),
  };
  fs.mkdirSync(join(paths.folder, 'deep'), {recursive: true});
  for (const file of [paths.file, paths.inner, join(root, 'a.mjs')]) fs.writeFileSync(file, '0');
  fs.writeFileSync(join(root, 'a.cjs'), "module.exports = () => import('./a.mjs');");
  return paths;
}

/** Tries every public form of reading and writing in the empty folder `root`, and throws for the first that `ear` does not hear. */
export async function selfCheck(root: string, ear: Ear): Promise<void> {
  const paths = makeScratch(root);
  // Node throws if the garbage collector finds an open file.
  const results: unknown[] = [];
  const prove = async (label: string, call: () => unknown, expected: Heard[]): Promise<void> => {
    ear.heard.length = 0;
    try {
      results.push(await call());
      await use(results.at(-1));
    } catch {
      // Many of these calls fail, and are heard all the same.
    }
    if (!expected.every(each => ear.hasHeard(each))) throw new Error(`${label} goes unheard`);
  };
  let count = 0;
  for (const [name, form] of FORMS) {
    for (const [label, call] of stylesOf(name)) {
      const [args, ...expected] = form({...paths, fresh: join(root, `${count++}-new`)});
      await prove(label, () => call(...args), expected);
    }
  }
  await prove("a file's time", () => fs.statSync(paths.file).mtime, ['times ']);
  const [commonJs, esModule] = [join(root, 'a.cjs'), join(root, 'a.mjs')];
  const load = () => createRequire(commonJs)(commonJs) as () => unknown;
  await prove('require', load, [`content ${commonJs}`]);
  await prove('import', () => load()(), [`content ${esModule}`]);
}

// An input is something that a test file was seen to use, with a fingerprint of how it was then.
import crypto from 'node:crypto';

// Taken before any test can stub them.
export const {createHash} = crypto;
const {stringify} = JSON;

export const FILE_KINDS = ['content', 'entry', 'listing', 'tree', 'times', 'packages'] as const;
/**
 * `entry` is what `stat` and `realpath` say, apart from `times`. `tree` is a listing with all subfolders. `packages` is which
 * packages a `node_modules` folder has, and where its links lead.
 */
export type FileKind = (typeof FILE_KINDS)[number];

export interface FileSubject {
  kind: FileKind;
  path: string;
}

/** Where a specifier leads from the folder `path`: an `import` for Jest's resolver, and a `require` for Node's. */
export interface ImportSubject {
  kind: 'import' | 'require';
  path: string;
  name: string;
  options?: {conditions?: string[]; paths?: string[]; isHooked?: boolean};
}

/** The types that the module at `path` is checked against. */
export interface TypesSubject {
  kind: 'types';
  path: string;
}

/**
 * Something that Jest's main process knows by name. `variableNames` is the list of the names that start with `name`,
 * `environment` is where a docblock's name leads, and `listedFiles` is the list of what an option's globs match.
 */
export interface NamedSubject {
  kind: 'setting' | 'variable' | 'variableNames' | 'environment' | 'listedFiles';
  name: string;
}

/** Something that was looked for in vain, as the store keeps it. `name` has a hash for each name below the folder `path`. */
export type AbsentSubject =
  {kind: 'absentFile'; path: string; name: string} | {kind: 'absentVariable'; name: string};

export type Subject = FileSubject | ImportSubject | TypesSubject | NamedSubject | AbsentSubject;
export type InputKind = Subject['kind'];
/** The `content` and `types` of a module may name its `outline`. Then it was only run, and a change may be harmless. */
export type Input = Subject & {fingerprint: string; outline?: string};
export type PathInput = Extract<Input, {path: string}>;

export const ABSENT = 'absent';
/** The fingerprint of a folder's `content`. */
export const FOLDER = 'folder';

/** An input of a result that holds only at the checkout's present path. Jest's main process gives it its fingerprint. */
export const THIS_CHECKOUT = {kind: 'setting', name: 'checkout', fingerprint: ''} satisfies Input;

export const isOfFile = (subject: Subject): subject is FileSubject =>
  FILE_KINDS.includes(subject.kind as FileKind);

/** Equal only for the same subject. The keys of one folder's subjects sort together. */
export function keyOf(subject: Subject): string {
  const {kind, path = '', name = '', options} = subject as Partial<ImportSubject>;
  return `${path}\0${kind}\0${name}${options ? stringify(options) : ''}`;
}

export const HASH_LENGTH = 20;

export const shortDigestOf = (hash: crypto.Hash): string => hash.digest('base64url').slice(0, HASH_LENGTH);

export const shortHash = (content: string | Uint8Array): string =>
  shortDigestOf(createHash('sha1').update(content));

/** The fingerprint of a list of names has them all, so that a change can be told. */
export const listFingerprint = (names: string[]): string => names.toSorted().join('\n');

/** What is known about one run of a test file, or about code that has served several. */
export interface Observed {
  inputs: Input[];
  /** Why a result must not be reused, as in "started a process". */
  obstacle?: string;
  /** If the obstacle is an add-on, the packages of all that were loaded. */
  addOns?: string[];
  /** True if there may be further inputs, or changes to files, that could not be seen. */
  isIncomplete?: boolean;
}

export interface Recording extends Observed {
  /**
   * Further lists of inputs, as JSON: those in packages, and those of the code outside the sandbox. They are thousands, and often
   * the same as for another file.
   */
  sharedJson: string[];
}

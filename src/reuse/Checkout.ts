// The store names the checkout's own folder nowhere, so it means the same in a clone or a worktree at another path.
import os from 'node:os';
import {pathToFileURL} from 'node:url';
import {escapeRegExp} from '../base/text';
import {forEachPiece} from '../io/readInPieces';
import {isPackageFile, isWithin, sep} from '../io/realFs';

// Taken before any test can stub it.
const {stringify} = JSON;

/** One for each way to write a path. JSON has these characters only as escapes, so no text can be taken for one. */
const MARKS = ['\x01', '\x02', '\x03'];

/** With a checkout in /app, neither /apple nor /src/app is a path in it. */
const NAME_GOES_ON = String.raw`[\p{L}\d_@~-]|\.\w`;
const END_OF_NAME = /[\p{L}\d_@~.)\]-]$/u;
const END_OF_ESCAPE = /(\\[nrt]|\[[\d;]*m)$/;
const CHARS_TO_LOOK_BACK = 24;

/** No project finds these by a relative path. */
const SYSTEM_FOLDERS = ['/bin', '/etc', '/lib', '/lib64', '/usr/bin', '/usr/lib', '/usr/share'];

export class Checkout {
  readonly root: string;
  readonly #spellings: string[];
  readonly #pattern: RegExp;
  readonly #installations: string[];
  readonly #fixedFolders: string[];
  /** They may name a preload by its absolute path, and count as settings. */
  readonly #nodeOptions = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].flatMap(text =>
    text.split(/[\s"=]/),
  );

  /** `installations` are the folders of Jest and of jest-debrief, which may be linked from anywhere. */
  constructor(root: string, installations: string[] = []) {
    this.root = root;
    this.#installations = installations;
    this.#spellings = [pathToFileURL(root).href, root, root.replaceAll(sep, '/')].map(each =>
      stringify(each).slice(1, -1),
    );
    this.#pattern = new RegExp(`(?:${this.#spellings.map(escapeRegExp).join('|')})(?!${NAME_GOES_ON})`, 'gu');
    this.#fixedFolders = [...SYSTEM_FOLDERS, os.tmpdir(), process.execPath, ...installations].filter(
      folder => !isWithin(folder, root),
    );
  }

  /** The value as JSON, with a mark in place of the checkout's path. All that is stored or hashed goes through this. */
  portable(value: unknown, replacer?: (key: string, value: unknown) => unknown): string {
    return this.#marked(stringify(value, replacer));
  }

  /** Turns what `portable` gave, in any checkout, into JSON with the paths of this one. */
  local(text: string): string {
    return MARKS.reduce((json, mark, i) => json.split(mark).join(this.#spellings[i]), text);
  }

  isNamedInText(text: string): boolean {
    return this.#marked(text) !== text;
  }

  /** Whether the file has the checkout's path in its text, as a snapshot may. What reads it holds only here. */
  isNamedIn(file: string): boolean {
    let isFound = false;
    let endOfLastPiece = '';
    forEachPiece(file, piece => {
      const text = endOfLastPiece + piece.toString();
      isFound ||= this.isNamedInText(text);
      endOfLastPiece = text.slice(-2 * this.root.length - CHARS_TO_LOOK_BACK);
    });
    return isFound;
  }

  /**
   * Whether a path outside the checkout may have been reached from inside, as by `..`, so that it is another file in another
   * checkout. Where a package is found is an input by itself.
   */
  mayLeadTo(outside: string): boolean {
    if (this.#nodeOptions.includes(outside)) return false;
    return !isPackageFile(outside + sep) && !this.#fixedFolders.some(folder => isWithin(folder, outside));
  }

  /** Whether the checkout, Jest or jest-debrief lies in a folder. */
  liesIn(folder: string): boolean {
    return [this.root, ...this.#installations].some(inner => isWithin(folder, inner));
  }

  #marked(text: string): string {
    return text.replace(this.#pattern, (spelling, at: number) => {
      const before = text.slice(Math.max(0, at - CHARS_TO_LOOK_BACK), at);
      const startsPath = !END_OF_NAME.test(before) || END_OF_ESCAPE.test(before);
      return (startsPath && MARKS[this.#spellings.indexOf(spelling)]) || spelling;
    });
  }
}

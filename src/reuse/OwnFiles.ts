import os from 'node:os';
import {basename, dirname, isWithin, join, lstatSync, realpathSync} from '../io/realFs';
import {statsOf} from './fingerprints';
import {ABSENT} from './Input';
import type {InputRecorder} from './InputRecorder';

/** After `replace`, nothing is left of what the path held. */
export type Write = 'replace' | 'remove' | 'change' | 'makeFolder' | 'makeLink';

/** The real path of what may not exist yet. */
function realPathOf(path: string): string {
  if (statsOf(path)) return realpathSync(path);
  const parent = dirname(path);
  return parent === path ? path : realPathOf(parent) + path.slice(parent.length);
}

const TEMPORARY_FOLDERS = [os.tmpdir(), realPathOf(os.tmpdir())];

/**
 * Knows what one test file has written. That is no input, but it must not have been there before, and must be gone at the
 * end: a reused file writes nothing, and no other file may notice the difference.
 */
export class OwnFiles {
  readonly #recorder: InputRecorder;
  readonly #projectFolders: readonly string[];
  readonly #own = new Set<string>();
  readonly #mustBeGone = new Set<string>();
  #hasMadeLinks = false;

  constructor(recorder: InputRecorder, projectFolders: readonly string[]) {
    this.#recorder = recorder;
    this.#projectFolders = projectFolders;
  }

  has(path: string): boolean {
    if (this.#own.size === 0) return false;
    return this.#own.has(path) || (dirname(path) !== path && this.has(dirname(path)));
  }

  /** A link of the test file's own may lead to what is not its own. */
  follow(path: string): string {
    return this.#hasMadeLinks && this.has(path) ? realPathOf(path) : path;
  }

  /** Call this just before the write. */
  write(givenPath: string, how: Write): void {
    // Removing a link leaves its target alone.
    let path =
      how === 'remove' ? join(this.follow(dirname(givenPath)), basename(givenPath)) : this.follow(givenPath);
    if (how === 'makeLink') this.#hasMadeLinks = true;
    if (this.has(path)) return;
    if (statsOf(path, lstatSync)) {
      if (how === 'makeFolder') this.#recorder.use({kind: 'entry', path});
      else this.#recorder.loseTrack(`changed ${path}`);
      return;
    }
    while (how === 'makeFolder' && !statsOf(dirname(path)) && dirname(path) !== path) path = dirname(path);
    this.#recorder.add({kind: 'entry', path, fingerprint: ABSENT});
    this.#claim(path);
    this.#mustBeGone.add(path);
  }

  /** For a path with a random name, as from `mkdtemp`. No other file can know it, so it may stay in the temporary folder. */
  madeUnique(path: string): void {
    if (this.has(path)) return;
    this.#claim(path);
    this.#own.add(realPathOf(path));
    if (!this.#isTemporary(path)) this.#mustBeGone.add(path);
  }

  finish(): void {
    for (const path of this.#mustBeGone) {
      if (statsOf(path, lstatSync)) this.#recorder.loseTrack(`left ${path} behind`);
    }
  }

  #claim(path: string): void {
    // Without the folder, the write would fail.
    this.#recorder.use({kind: 'entry', path: dirname(path)});
    this.#own.add(path);
  }

  /** A project's own folders are not temporary, even if they lie in the temporary folder. */
  #isTemporary(path: string): boolean {
    const projects = this.#projectFolders.filter(folder => isWithin(folder, path));
    return TEMPORARY_FOLDERS.some(
      temporary =>
        isWithin(temporary, path) &&
        projects.every(project => isWithin(project, temporary) && project !== temporary),
    );
  }
}

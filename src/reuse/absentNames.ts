// Code may look for a file or a variable whose name is really a secret, as in `existsSync(process.env.KEY)`. So the store has only
// hashes of names that nothing has.
import {getOrCreate} from '../base/records';
import {basename, dirname, join, lstatSync, readdirSync} from '../io/realFs';
import {statsOf} from './fingerprints';
import {ABSENT, isOfFile, shortHash, type AbsentSubject, type Input, type Subject} from './Input';

const PRESENT = 'present';

// Elsewhere, file names usually have no case.
const hashOfFileName = (name: string): string =>
  shortHash(process.platform === 'linux' ? name : name.normalize().toLowerCase());

const hashOfVariableName = (name: string): string =>
  shortHash(process.platform === 'win32' ? name.toUpperCase() : name);

/** The same input, without the name of anything that is absent. */
export function withHiddenName(input: Input): Input {
  if (input.fingerprint !== ABSENT) return input;
  if (input.kind === 'variable') {
    return {kind: 'absentVariable', name: hashOfVariableName(input.name), fingerprint: ABSENT};
  }
  if (!isOfFile(input)) return input;
  const hashes: string[] = [];
  let {path} = input;
  for (; !statsOf(path, lstatSync) && dirname(path) !== path; path = dirname(path)) {
    hashes.unshift(hashOfFileName(basename(path)));
  }
  return hashes.length > 0 ? {kind: 'absentFile', path, name: hashes.join('/'), fingerprint: ABSENT} : input;
}

/** Looks for what has a hidden name. It lists each folder only once. */
export class AbsentNames {
  readonly #variables: Map<string, string>;
  readonly #namesByFolder = new Map<string, Map<string, string>>();

  constructor(variableNames: string[]) {
    this.#variables = new Map(variableNames.map(name => [hashOfVariableName(name), name]));
  }

  /** What now has the name, if anything does. It throws for a folder that cannot be listed. */
  find(subject: AbsentSubject): Subject | undefined {
    if (subject.kind === 'absentVariable') {
      const name = this.#variables.get(subject.name);
      return name === undefined ? undefined : {kind: 'variable', name};
    }
    let {path} = subject;
    for (const hash of subject.name.split('/')) {
      const name = this.#namesIn(path).get(hash);
      if (name === undefined) return undefined;
      path = join(path, name);
    }
    return {kind: 'entry', path};
  }

  fingerprintOf(subject: AbsentSubject): string {
    return this.find(subject) ? PRESENT : ABSENT;
  }

  forgetFiles(): void {
    this.#namesByFolder.clear();
  }

  #namesIn(folder: string): Map<string, string> {
    return getOrCreate(this.#namesByFolder, folder, () => {
      const names = statsOf(folder)?.isDirectory() ? readdirSync(folder) : [];
      return new Map(names.map(name => [hashOfFileName(name), name]));
    });
  }
}

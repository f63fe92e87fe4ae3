import type {FileKind, NamedSubject} from '../Input';
import type {Write} from '../OwnFiles';

/** Hears what the process asks of the world, just before it does. Paths are as the caller gave them. No method may throw. */
export interface Listener {
  /** While this is false, nothing need be told. */
  readonly isListening: boolean;
  /** Stands for the test file that is running. */
  readonly owner: object | undefined;
  read(kind: FileKind, path: string): void;
  /** Everything in a folder is read, as by a copy. */
  readAllBelow(path: string): void;
  readTimes(inode: number): void;
  readNamed(subject: NamedSubject): void;
  write(path: string, how: Write): void;
  /** Something with a random name has been made. */
  madeUnique(path: string): void;
  loadAddOn(path: string): void;
  /** The inputs are all known, but the result must not be reused. `what` is as in "listened on a port". */
  refuse(what: string): void;
  /** What follows from this cannot be observed. */
  loseTrack(what: string): void;
}

import type {SourceLine, TestName} from './testFile';

export const HANDLE_KINDS = ['server', 'socket', 'timer', 'process', 'worker', 'other'] as const;
export type HandleKind = (typeof HANDLE_KINDS)[number];

/** Something that kept the process alive after its test file had ended. */
export interface OpenHandle {
  /** The test file. Only a handle that Jest has found may lack it. */
  file?: string;
  project?: string;
  /** Present if that test is known to have opened it. */
  test?: TestName;
  kind: HandleKind;
  /** For example "a server on port 4102". */
  description: string;
  location?: SourceLine;
}

export interface OpenHandles {
  found: OpenHandle[];
  /** The number of test files that the setup file has watched. */
  watchedFiles: number;
}

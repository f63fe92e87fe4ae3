// What Jest's main process and the worker's host tell each other. They may be different processes, so it goes through files.
import type {ImportProfile} from '../../model/imports';
import type {OpenHandle} from '../../model/openHandles';
import type {Attachment, ConsoleWarning, LogEntry} from '../../model/testFile';
import type {Recording} from '../../reuse/Input';
import type {TypeOutline} from './typeOutline';

/**
 * The two ends may be different installed copies of this package. Raise this number whenever the format in this file
 * changes.
 */
export const PROTOCOL_VERSION = 7;

/** What the reporter leaves for the host when a run starts. */
export interface RunSettings {
  protocolVersion: number;
  /** Differs between the runs of one process, as in watch mode. */
  runId: string;
  silent: boolean;
  fastCoverage: boolean;
  profileImports: boolean;
  /** Present while the runner wants to know each test file's inputs. */
  recordsInputs?: boolean;
  /** True if the runner's workers copy coverage as `fastCoverage` does. */
  sharesCoverageMaps?: boolean;
}

/** What one test, or a file outside its tests, has logged and attached. */
export interface CapturedOutput {
  logs: LogEntry[];
  logCharsCut: number;
  /** Calls under --silent that came past the limit. They are never formatted, so their length is unknown. */
  logCallsCut: number;
  attachments: Attachment[];
}

export interface TimedWork {
  startTime: number;
  ms: number;
}

/** What one test file has logged and attached. */
export interface Capture {
  /** Each test's output, under its key from `testKeys`. Output under any other key belongs to the file. */
  outputs: Map<string, CapturedOutput>;
  /** The attachments' bodies, by id. */
  bodies: Map<string, Uint8Array>;
  /** How many of the entries in Jest's own record of the console are in `outputs`. They are its last ones. */
  jestEntriesSeen: number;
  /** Their paths are absolute. */
  warnings: ConsoleWarning[];
}

/** The test's own function, a hook, or neither: an uncaught error, or one that Jest adds, as for a snapshot. */
export type ErrorSource = 'test' | 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll' | 'unknown';

/** What the host leaves for the main process when a test file ends. Each probe that was on fills its own part. */
export interface FileReport {
  /** Names the process and the thread that ran the file. */
  workerId: string;
  /** What did not work and why, in whole sentences. */
  problems: string[];
  capture?: Capture;
  /** For each failed test, under its key from `testKeys`, what threw each of its errors, in Jest's order. */
  errorSources?: Map<string, ErrorSource[]>;
  /** Whether the file has left handles open. If so, a `LeakReport` follows. */
  handles?: 'none' | 'some';
  /** Those of files that were not in Jest's cache. */
  transforms?: TimedWork[];
  /** Each `beforeAll` and `afterAll`, in order. */
  hooks?: TimedWork[];
  /** The time that the test environment took to end. */
  teardownMs?: number;
  /** Its paths are absolute, except those of packages. */
  imports?: ImportProfile;
  inputs?: Recording;
  /** Those that the worker has made since its last report. With them, the runner need not parse the files again. */
  typeOutlines?: TypeOutline[];
  /** True if modules were outlined after the file's end, which takes time. */
  hasParsedModules?: boolean;
}

export type RecordedPart = Pick<FileReport, 'inputs' | 'typeOutlines' | 'hasParsedModules'>;

/** What a test file has left open, as far as is known. This may change for a second after the file's end. */
export interface LeakReport {
  leaks: OpenHandle[];
  /** Until then, a leak may still end in time. If Jest stops the worker first, that stays unknown, and it counts. */
  isFinal: boolean;
}

/** Gives a key for each test of a file in turn. Tests with the same titles are told apart by their order. */
export function testKeys(): (ancestors: readonly string[], title: string) => string {
  const seen = new Map<string, number>();
  return (ancestors, title) => {
    const titles = JSON.stringify([...ancestors, title]);
    const count = (seen.get(titles) ?? 0) + 1;
    seen.set(titles, count);
    return titles + count;
  };
}

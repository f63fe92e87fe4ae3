// What `jest-debrief diagnose`, and its reporter and sequencer in the Jest that it starts, tell each other.
import path from 'node:path';
import type {FileRun} from '../../diagnose/Experiments';

/** This variable names the folder of one run, which has the files below. */
export const FOLDER_VARIABLE = 'DEBRIEF_DIAGNOSE_FOLDER';
/** The rounds of an `Arrangement`, with absolute paths. It is there only in a run of several files. */
export const ROUNDS_FILE = 'rounds.json';
/** A `Progress`, which the reporter writes anew at each step. */
export const PROGRESS_FILE = 'progress.json';
/** A list of `FileRun`s, with absolute paths as their `file` and in their `lastCompany`. */
export const RESULTS_FILE = 'results.json';

export const DIAGNOSE_REPORTER = path.join(__dirname, 'diagnoseReporter.js');
export const DIAGNOSE_SEQUENCER = path.join(__dirname, 'diagnoseSequencer.js');
export const DIAGNOSE_SUPERVISOR = path.join(__dirname, 'diagnoseSupervisor.js');

/** The time limit of a step outside any test, such as `globalSetup` or loading a file. */
export const STEP_LIMIT_MS = 5 * 60 * 1000;

export interface Progress {
  step: number;
  /** The run is stopped if it takes this long to come to the next step. */
  limitMs: number;
  running: (Pick<FileRun, 'file' | 'path' | 'project'> & {test?: string})[];
}

/** The sequencer gives this to the test files that are to run at the same time. */
export interface Round {
  position: number;
  size: number;
  /** The reporter sets this once they have started together. */
  isTogether?: boolean;
}

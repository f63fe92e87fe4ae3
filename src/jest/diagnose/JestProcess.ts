// Runs the project's own Jest for `jest-debrief diagnose`.
import {existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {tmpdir} from 'node:os';
import path from 'node:path';
import {relativePath} from '../../base/paths';
import {unique} from '../../base/records';
import type {Arrangement} from '../../diagnose/diagnoseAcrossFiles';
import type {FileRun} from '../../diagnose/Experiments';
import {OWN_SHELL} from '../../io/ownShell';
import {shellCommand} from '../../wording/commands';
import {stripColours} from '../../wording/plainText';
import {DIAGNOSE_REPORTER, DIAGNOSE_SEQUENCER, RESULTS_FILE, ROUNDS_FILE} from './protocol';
import {LOG_FILE, superviseRun} from './superviseRun';

const MAX_QUOTED_LINES = 15;
/** Windows allows a command line 8,191 characters. */
const MAX_PATH_CHARS = 6000;
const CONFLICT_OF_FLAGS = 'Both --runInBand and --maxWorkers';

/** These come last, so they override the configuration and the user's command. Nothing of the user's is written. */
const OWN_ARGS = [
  '--ci',
  '--bail=0',
  '--updateSnapshot=false',
  '--coverage=false',
  '--collectCoverage=false',
  '--json=false',
  '--testResultsProcessor=',
  '--notify=false',
  '--watch=false',
  '--watchAll=false',
  // A test that leaves a server open must not stall the experiments.
  '--forceExit',
  `--testSequencer=${DIAGNOSE_SEQUENCER}`,
  `--reporters=${DIAGNOSE_REPORTER}`,
];

const toShellWords = (words: string[]): string => shellCommand(words, OWN_SHELL);

/** Without `--`, npm would keep our arguments, and run all tests with the user's reporters. */
export const passingArgsOn = (command: string): string =>
  /^npm (t|test|run)\b(?!.* --( |$))/.test(command) ? `${command} --` : command;

function installedJest(): string {
  try {
    const packageFile = createRequire(path.resolve('package.json')).resolve('jest/package.json');
    return toShellWords([process.execPath, path.join(path.dirname(packageFile), 'bin/jest.js')]);
  } catch (cause) {
    throw new Error(
      "Jest is not installed in this folder. Say how to start it, as in --command 'npm test --'.",
      {cause},
    );
  }
}

const realPathOf = (file: string): string => realpathSync.native(file);

/** Test files are named as the user has given them, or else from the working directory. */
export class JestProcess {
  readonly #command: string;
  readonly #stopSignal: AbortSignal;
  readonly #givenNames: Map<string, string>;
  /** True once it has turned out that the user's command has --maxWorkers. Jest takes no second one, and no --runInBand. */
  #hasOwnWorkers = false;

  /** `command` is a line for the shell. Jest's arguments are added to it. */
  constructor(command: string | undefined, givenFiles: string[], stopSignal: AbortSignal) {
    this.#command = command ?? installedJest();
    this.#givenNames = new Map(givenFiles.map(file => [realPathOf(file), file]));
    this.#stopSignal = stopSignal;
  }

  readonly nameOf = (testPath: string): string =>
    this.#givenNames.get(testPath) ?? relativePath(process.cwd(), testPath);

  async run(file: string, args: string[], env?: NodeJS.ProcessEnv): Promise<FileRun[]> {
    const {runs, output} = await this.#start(['--runTestsByPath', realPathOf(file), ...args], {env});
    // The user's command may name further files.
    const own = runs.filter(run => run.file === file);
    if (own.length === 0) throw noResultError(file, output);
    return own;
  }

  /** The result is empty if the user's command lets no files run at the same time. */
  async runArranged(arrangement: Arrangement, args: string[]): Promise<FileRun[]> {
    const rounds = arrangement.rounds.map(files => files.map(realPathOf));
    const paths = unique(rounds.flat());
    // Without paths, Jest finds all test files, and the sequencer chooses among them.
    const selection = paths.join(' ').length < MAX_PATH_CHARS ? ['--runTestsByPath', ...paths] : [];
    const {runs, output} = await this.#start([...selection, ...this.#workerArgs(arrangement), ...args], {
      rounds,
    });
    if (runs.length > 0) return runs;
    if (!output.includes(CONFLICT_OF_FLAGS) || this.#hasOwnWorkers) {
      throw noResultError(`a run of ${paths.length} files`, output);
    }
    if (!arrangement.inOneProcess) return [];
    this.#hasOwnWorkers = true;
    return this.runArranged(arrangement, args);
  }

  /** The arguments with which the user can run two files as the arrangement does. */
  argsToRepeat(arrangement: Arrangement): string[] {
    const files = arrangement.rounds.flat();
    return [
      '--runTestsByPath',
      ...files,
      ...this.#workerArgs(arrangement),
      `--testSequencer=${DIAGNOSE_SEQUENCER}`,
    ];
  }

  #workerArgs({inOneProcess}: Arrangement): string[] {
    // This is Jest's only other flag that makes it run in band.
    if (this.#hasOwnWorkers) return inOneProcess ? ['--detectOpenHandles'] : [];
    return [inOneProcess ? '--runInBand' : '--maxWorkers=2'];
  }

  async #start(
    args: string[],
    {env, rounds}: {env?: NodeJS.ProcessEnv; rounds?: string[][]},
  ): Promise<{runs: FileRun[]; output: string}> {
    const folder = mkdtempSync(path.join(tmpdir(), 'jest-debrief-'));
    const read = (name: string): string => readFileSync(path.join(folder, name), 'utf8');
    try {
      if (rounds) writeFileSync(path.join(folder, ROUNDS_FILE), JSON.stringify(rounds));
      await superviseRun(`${this.#command} ${toShellWords([...args, ...OWN_ARGS])}`, {
        folder,
        env,
        signal: this.#stopSignal,
      });
      const runs = existsSync(path.join(folder, RESULTS_FILE))
        ? (JSON.parse(read(RESULTS_FILE)) as FileRun[])
        : [];
      return {runs: runs.map(run => this.#withNames(run)), output: read(LOG_FILE)};
    } finally {
      rmSync(folder, {recursive: true, force: true});
    }
  }

  #withNames({file, lastCompany, ...run}: FileRun): FileRun {
    return {
      ...run,
      file: this.nameOf(file),
      lastCompany: lastCompany && {
        beside: lastCompany.beside.map(this.nameOf),
        before: lastCompany.before.map(this.nameOf),
      },
    };
  }
}

function noResultError(file: string, output: string): Error {
  const lastLines = stripColours(output).trim().split('\n').slice(-MAX_QUOTED_LINES);
  return new Error(
    `Jest gave no result for ${file}. A --command must pass its arguments on to Jest. The output ended with:\n${lastLines.join('\n')}`,
  );
}

// One process of Jest for `jest-debrief diagnose`, with its time limit.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {closeSync, openSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {setTimeout} from 'node:timers/promises';
import {formatDuration} from '../../wording/format';
import {DIAGNOSE_SUPERVISOR, FOLDER_VARIABLE, PROGRESS_FILE, STEP_LIMIT_MS, type Progress} from './protocol';

export const LOG_FILE = 'output.txt';

const MS_TO_STOP = 2000;
const POLL_MS = 500;
const IS_WINDOWS = process.platform === 'win32';

export class TimeLimitError extends Error {
  readonly progress: Progress;

  constructor(progress: Progress) {
    super(`Jest made no progress for ${formatDuration(progress.limitMs)}, and was stopped.`);
    this.progress = progress;
  }
}

function progressIn(folder: string): Progress | undefined {
  try {
    return JSON.parse(readFileSync(path.join(folder, PROGRESS_FILE), 'utf8')) as Progress;
  } catch {
    // It is not there yet, or is being written.
    return undefined;
  }
}

/** Only ever rejects. It counts its own waits, so the time for which the machine sleeps is left out. */
async function enforceTimeLimit(folder: string, signal: AbortSignal): Promise<never> {
  let last: Progress = {step: 0, limitMs: STEP_LIMIT_MS, running: []};
  for (let waitedMs = 0; waitedMs < last.limitMs; waitedMs += POLL_MS) {
    await setTimeout(POLL_MS, undefined, {signal});
    const progress = progressIn(folder) ?? last;
    if (progress.step !== last.step) waitedMs = 0;
    last = progress;
  }
  throw new TimeLimitError(last);
}

/** Runs a line for the shell. When this returns or throws, none of the processes that it has started is left. */
export async function superviseRun(
  commandLine: string,
  {folder, env, signal}: {folder: string; env?: NodeJS.ProcessEnv; signal: AbortSignal},
): Promise<void> {
  signal.throwIfAborted();
  // A pipe would stay open for as long as a process that a test has left behind.
  const log = openSync(path.join(folder, LOG_FILE), 'w');
  const supervisor = spawn(process.execPath, [DIAGNOSE_SUPERVISOR, commandLine, folder], {
    // In a process group of its own, Jest can be stopped together with its script and its workers.
    detached: !IS_WINDOWS,
    stdio: ['pipe', log, log],
    env: {...process.env, ...env, [FOLDER_VARIABLE]: folder},
  });
  closeSync(log);
  const exit = once(supervisor, 'exit');
  const ended = new AbortController();
  try {
    await Promise.race([exit, enforceTimeLimit(folder, AbortSignal.any([signal, ended.signal]))]);
  } catch (error) {
    if (!IS_WINDOWS && supervisor.pid && !supervisor.signalCode) process.kill(-supervisor.pid, 'SIGINT');
    await Promise.race([exit, setTimeout(MS_TO_STOP, undefined, {ref: false})]);
    supervisor.stdin?.destroy();
    await exit;
    throw error;
  } finally {
    ended.abort();
  }
}

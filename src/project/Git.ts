import {spawn} from 'node:child_process';
import path from 'node:path';
import timers from 'node:timers';
import {errorMessage} from '../base/text';
import {cutEnd} from '../wording/plainText';
import {findRepository} from './findRepository';
import {findUp} from './packages';

// Tests that run in Jest's main process may stub these while git runs.
const {setInterval, clearInterval} = timers;

const TIME_LIMIT_SECONDS = 20;
const TICKS_PER_SECOND = 10;
const MAX_OUTPUT_MIB = 256;
const MAX_REASON_CHARS = 600;
/** Git's exit status for an answer of "no", as when a ref does not exist. Its errors have other statuses. */
const STATUS_FOR_NO = 1;

// Git sets these variables when it runs a hook. They apply to the folder that the hook started in, and would
// point git to the wrong place from any other folder.
const HOOK_VARIABLES = /^GIT_(DIR|COMMON_DIR|(IMPLICIT_)?WORK_TREE|INDEX_FILE|PREFIX)$/;

const FIXED_ENV = {
  // This keeps git's messages in English.
  LC_ALL: 'C',
  GIT_TERMINAL_PROMPT: '0',
  GIT_OPTIONAL_LOCKS: '0',
  // A partial clone fetches the files that it lacks. Older git ignores the first variable, and the second then stops it.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
};

/** Git has refused, is missing, or has passed a limit. */
export class GitError extends Error {}

export interface GitCall {
  /** By default, the project's folder. */
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string;
  timeLimitSeconds?: number;
  maxOutputMib?: number;
}

interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

/**
 * The one way in which a run calls git: without a shell, a prompt or the network, and with a time limit. It also collects
 * what had to be turned off because git failed.
 */
export class Git {
  readonly #folder: string;
  readonly #hasDotGit: boolean;
  readonly #featuresOff = new Set<string>();
  #firstReason?: string;
  /** Once git has been too slow it is not started again, so that a run waits for it only once. */
  #timeout?: GitError;

  constructor(projectFolder: string) {
    // In a merge, the folder that the shards name may be missing from the checkout.
    this.#folder = findUp(path.resolve(projectFolder), '.') ?? projectFolder;
    this.#hasDotGit = findRepository(this.#folder) !== undefined;
  }

  /** Says what is off and why, if git has failed. */
  get warning(): string | undefined {
    if (this.#firstReason === undefined) return undefined;
    return `Git gave no answer, so these are off: ${[...this.#featuresOff].join(', ')}. The reason: ${this.#firstReason}`;
  }

  /** For work that the report can do without. Gives undefined outside a repository, and if git fails. */
  async optional<T>(features: string[], work: () => Promise<T>): Promise<T | undefined> {
    // Starting git takes longer than all our other work in a small run, so it is not started in vain.
    if (!this.#hasDotGit && !process.env.GIT_DIR) return undefined;
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      this.#firstReason ??= error.message;
      for (const feature of features) this.#featuresOff.add(feature);
      return undefined;
    }
  }

  /** Returns git's output. */
  async run(args: string[], call?: GitCall): Promise<string> {
    return (await this.runWithWarnings(args, call)).stdout;
  }

  async runWithWarnings(args: string[], call?: GitCall): Promise<Outcome> {
    const outcome = await this.#spawn(args, call);
    if (outcome.status !== 0) throw refusal(outcome);
    return outcome;
  }

  /** For a question with an answer of one line. Gives undefined if the answer is "no". */
  async ask(args: string[]): Promise<string | undefined> {
    const outcome = await this.#spawn(args);
    if (outcome.status === STATUS_FOR_NO) return undefined;
    if (outcome.status !== 0) throw refusal(outcome);
    return outcome.stdout.trim();
  }

  #inheritedEnv(): NodeJS.ProcessEnv {
    // Without a `.git`, git needs the hook variables to find the repository.
    if (!this.#hasDotGit) return process.env;
    return Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
  }

  #spawn(args: string[], call: GitCall = {}): Promise<Outcome> {
    if (this.#timeout) return Promise.reject(this.#timeout);
    const {cwd = this.#folder, timeLimitSeconds = TIME_LIMIT_SECONDS, maxOutputMib = MAX_OUTPUT_MIB} = call;
    const env = {...this.#inheritedEnv(), ...FIXED_ENV, ...call.env};
    return new Promise((resolve, reject) => {
      const child = spawn('git', args, {cwd, env, windowsHide: true});
      const giveUp = (error: GitError): void => {
        clearInterval(clock);
        child.kill('SIGKILL');
        // A program that git has started may live on, and hold the pipes open.
        for (const stream of child.stdio ?? []) stream?.destroy();
        child.unref();
        reject(error);
      };

      // In band, a test can block the thread while git's answer waits to be read. Counting ticks leaves that time out.
      let ticks = 0;
      const clock = setInterval(() => {
        if (++ticks < timeLimitSeconds * TICKS_PER_SECOND) return;
        this.#timeout ??= new GitError(`git took longer than ${timeLimitSeconds} seconds`);
        giveUp(this.#timeout);
      }, 1000 / TICKS_PER_SECOND).unref();

      let outputBytes = 0;
      const output = {stdout: '', stderr: ''};
      for (const name of ['stdout', 'stderr'] as const) {
        child[name]?.setEncoding('utf8').on('data', (text: string) => {
          output[name] += text;
          outputBytes += Buffer.byteLength(text);
          if (outputBytes > maxOutputMib * 2 ** 20) {
            giveUp(new GitError(`git's output is over the limit of ${maxOutputMib} MiB`));
          }
        });
      }
      child.on('error', (error: NodeJS.ErrnoException) => {
        const isMissing = error.code === 'ENOENT';
        giveUp(new GitError(isMissing ? 'git is not installed, or not on the PATH' : errorMessage(error)));
      });
      child.on('close', (status, signal) => {
        clearInterval(clock);
        resolve({status, signal, ...output});
      });
      // If git exits without reading its input, its status and its message say why.
      child.stdin?.on('error', () => undefined).end(call.input);
    });
  }
}

/** Git's own words, on one line. They often end with the remedy. */
function refusal({status, signal, stderr}: Outcome): GitError {
  const reason = cutEnd(stderr.trim().replace(/\s+/g, ' '), MAX_REASON_CHARS);
  return new GitError(reason || (signal ? `git was sent ${signal}` : `git ended with status ${status}`));
}

import {spawn} from 'node:child_process';
import {readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {adoptCounters} from './counters';
import {REPOSITORY, temporaryFolder} from './files';

export const PACKAGE = process.env.INSTRUMENTED_PACKAGE ?? REPOSITORY;

// Nothing else is passed on, so that the machine's CI and colour settings cannot change a result.
const INHERITED =
  /^(PATH|HOME|TMPDIR|TEMP|TMP|SystemRoot|PATHEXT|ComSpec|CODE_CACHE|NODE_EXTRA_CA_CERTS|\w+_proxy)$/i;

const preload = name => `--require ${JSON.stringify(path.join(__dirname, name))}`;

const NODE_OPTIONS = [
  preload('saveCounters.cjs'),
  // A short-lived process spends more on touching fresh memory than on collecting a small young generation often.
  ...(process.env.CODE_CACHE ? [preload('codeCache.cjs'), '--max-semi-space-size=4'] : []),
].join(' ');

export function start(command, args, {cwd, env = {}} = {}) {
  const countersDir = temporaryFolder();
  const child = spawn(command, args, {
    cwd,
    env: {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
      ...env,
      CI_COUNTERS_DIR: countersDir,
      NODE_OPTIONS: `${NODE_OPTIONS} ${env.NODE_OPTIONS ?? ''}`,
    },
  });
  const seen = {stdout: '', stderr: '', output: ''};
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', text => {
      seen[stream] += text;
      seen.output += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      for (const name of signal ? [] : readdirSync(countersDir)) {
        adoptCounters(JSON.parse(readFileSync(path.join(countersDir, name), 'utf8')));
      }
      resolve({status, signal, ...seen});
    });
  });
  return {child, seen, done};
}

export const run = (command, args, options) => start(command, args, options).done;

export const COMMAND = path.join(PACKAGE, 'dist/bin.js');

export const debrief = (args, options) => run(process.execPath, [COMMAND, ...args], options);

/** For set-up steps, which must succeed. */
export async function runOrThrow(command, args, options) {
  const result = await run(command, args, options);
  if (result.status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${result.output}`);
  return result;
}

export async function waitUntil(condition) {
  const deadline = Date.now() + 90_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await new Promise(resolve => setTimeout(resolve, 20));
  }
}

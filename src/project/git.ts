import {execFile} from 'node:child_process';
import path from 'node:path';
import {findRepository} from './findRepository';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

// Git sets these variables when it runs a hook. They apply to the folder that the hook started in, and would
// point git to the wrong place from any other folder.
const HOOK_VARIABLES = /^GIT_(DIR|COMMON_DIR|(IMPLICIT_)?WORK_TREE|INDEX_FILE|PREFIX)$/;

/**
 * Drops the hook variables, unless there is no `.git` and git therefore needs them to find the repository.
 */
function inheritedEnv(cwd: string): NodeJS.ProcessEnv {
  if (!findRepository(path.resolve(cwd))) return process.env;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
}

interface GitOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  input?: string;
}

/** Runs git without a shell and returns its output. A failure carries git's own message. */
export function git(args: string[], {cwd, env, input}: GitOptions): Promise<string> {
  // `LC_ALL=C` keeps git's messages in English.
  const options = {
    cwd,
    env: {...inheritedEnv(cwd), LC_ALL: 'C', ...env},
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
  };
  return new Promise((resolve, reject) => {
    const child = execFile('git', args, options, (error, stdout, stderr) => {
      if (!error) {
        resolve(stdout);
      } else if (error.code === 'ENOENT') {
        reject(new Error('git is not installed, or not on the PATH'));
      } else {
        reject(new Error(stderr.trim() || error.message));
      }
    });
    // If git exits without reading its input, the callback above reports why.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

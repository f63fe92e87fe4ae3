import {spawnSync} from 'node:child_process';
import {mkdtempSync} from 'node:fs';
import {errorMessage} from '../../base/text';
import {existsSync, join, mkdirSync, readBytes, realpathSync, rmSync} from '../../io/realFs';
import {writeWhole} from '../../io/writeWhole';
import {hasPreloadsIn} from '../earlyCode';
import {fingerprintOf} from '../fingerprints';
import {shortHash} from '../Input';

const TIME_LIMIT_MS = 30_000;

function runSelfCheck(script: string, folder: string): string {
  mkdirSync(folder, {recursive: true, mode: 0o700});
  const scratch = realpathSync(mkdtempSync(join(folder, 'scratch-')));
  try {
    spawnSync(process.execPath, [script, scratch], {stdio: 'ignore', timeout: TIME_LIMIT_MS});
    const answer = join(scratch, 'fault');
    return existsSync(answer) ? readBytes(answer).toString() : 'the self-check did not finish';
  } finally {
    rmSync(scratch, {recursive: true, force: true});
  }
}

/**
 * Returns why tracking cannot be trusted on this Node, if that is so. `script` is the built `selfCheckProcess`. A success is
 * remembered in `folder`, unless the check's process has a preload, which may change Node.
 */
export function proveTracking(script: string, folder: string): string | undefined {
  try {
    const checked = [
      process.version,
      process.platform,
      process.arch,
      fingerprintOf({kind: 'content', path: script}),
    ];
    const proof = join(folder, shortHash(checked.join()));
    const isPlainNode = !hasPreloadsIn(process.env.NODE_OPTIONS);
    if (isPlainNode && existsSync(proof)) return undefined;
    const fault = runSelfCheck(script, folder);
    if (isPlainNode && !fault) writeWhole(proof, '');
    return fault ? `Node ${process.version} cannot be tracked, because ${fault}` : undefined;
  } catch (error) {
    return `the store cannot be written to: ${errorMessage(error)}`;
  }
}

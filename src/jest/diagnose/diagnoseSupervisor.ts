// Starts Jest for `jest-debrief diagnose`, and then ends every process that it has led to. Its standard input closes when
// `diagnose` gives up on the run or ends, even by SIGKILL.
import {spawn, spawnSync} from 'node:child_process';
import {rmSync} from 'node:fs';

const [command = '', folder = ''] = process.argv.slice(2);
const child = spawn(command, {shell: true, stdio: ['ignore', 'inherit', 'inherit']});

function endAll(): void {
  // This process leads a group of its own, and ends with it. Windows has none, but knows which process started which.
  if (process.platform !== 'win32') process.kill(0, 'SIGKILL');
  if (child.exitCode === null) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  process.exit();
}

// Jest may use this signal to clean up.
process.on('SIGINT', () => undefined);
child.on('exit', endAll);
process.stdin.resume().on('close', () => {
  try {
    rmSync(folder, {recursive: true, force: true});
  } finally {
    endAll();
  }
});

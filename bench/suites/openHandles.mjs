// Jest has no run in which only this part of the setup file is off, so it is timed by itself, with the events of a real file.
import assert from 'node:assert';
import {createRequire} from 'node:module';
import path from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import vm from 'node:vm';
import {buildSync} from 'esbuild';
import {medians, newFolder, REPOSITORY, timed} from '../support/measure.mjs';
import {limitRow} from '../support/table.mjs';

const ROUNDS = 41;
const TESTS = 50;

export default async function openHandles() {
  const outfile = path.join(newFolder(), 'handles.cjs');
  const stdin = {
    contents: "export * from './HandleWatch'; export * from './LeakProbe';",
    resolveDir: path.join(REPOSITORY, 'src/jest/worker/handles'),
  };
  buildSync({stdin, outfile, bundle: true, platform: 'node'});
  const {HandleWatch, LeakProbe} = createRequire(outfile)(outfile);
  const sandbox = vm.runInNewContext('globalThis');
  const callback = new sandbox.Function();

  const test = {};
  const runOneFile = isWatched => {
    const tracker = {current: test};
    const handles = isWatched ? new HandleWatch(sandbox) : undefined;
    const probe = handles && new LeakProbe({handles, reportLeaks: assert.fail}, tracker);
    for (let i = 0; i < TESTS; i++) {
      for (const name of ['test_start', 'test_started', 'test_fn_start']) tracker.onEvent?.({name, test});
      // Jest's time limit, and a timer of the test's own.
      for (const ms of [5000, 10]) clearTimeout(setTimeout(callback, ms));
      for (const name of ['test_fn_success', 'test_done']) tracker.onEvent?.({name, test});
    }
    handles?.endFile();
    assert.notEqual(probe?.finish().handles, 'some');
    handles?.release();
  };
  // A watch waits for what the process has under way, such as the closing of this module's file.
  while (process.getActiveResourcesInfo().some(name => name.includes('Req'))) await sleep(1);
  // The first watch changes how Node makes every later timer, so the two cannot take turns.
  const [without] = await medians(
    ROUNDS,
    timed(() => runOneFile(false)),
  );
  const [watched] = await medians(
    ROUNDS,
    timed(() => runOneFile(true)),
  );
  limitRow(
    `Looking for open handles in a file of ${TESTS} tests that leaves none`,
    watched.ms - without.ms,
    'ms',
    1,
  );
}

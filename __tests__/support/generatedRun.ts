import path from 'node:path';
import {REPOSITORY, temporaryFolder} from './files';
import {runOrThrow} from './processes';

/** Gives the reporter, as users get it, one of the benchmark's generated runs. Returns the folder it ran in. */
export async function generatedRun(workload) {
  const cwd = temporaryFolder();
  await runOrThrow(
    process.execPath,
    [
      path.join(REPOSITORY, 'bench/workloads/replay.cjs'),
      JSON.stringify({reporter: REPOSITORY, ...workload}),
    ],
    // These runs allocate a lot, so they get V8's usual young generation back.
    {cwd, env: {NODE_OPTIONS: '--max-semi-space-size=16'}},
  );
  return cwd;
}

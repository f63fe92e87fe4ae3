import {getOrCreate} from '../../base/records';
import {projectOf, type Runtime} from '../internals/runtime';
import {findRun} from '../protocol/runFolder';
import {RunningFile} from './RunningFile';

const files = new WeakMap<Runtime, RunningFile | undefined>();

/** The setup file and the runner get the same object, whichever asks first. Undefined in a run without the reporter. */
export const runningFileOf = (runtime: Runtime): RunningFile | undefined =>
  getOrCreate(files, runtime, () => {
    const run = findRun(projectOf(runtime));
    return run && new RunningFile(runtime, run);
  });

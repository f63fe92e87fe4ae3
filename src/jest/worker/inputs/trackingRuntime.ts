// The runner names this file as the project's `runtime`, and as a transformer that matches nothing. Jest makes the
// transformers anew for each test file, which is the only sign of that file before its test environment is loaded.
import {runtimeClassFor, type RuntimeArguments} from '../../internals/moduleLoading';
import type {Runtime} from '../../internals/runtime';
import type {TrackingSettings} from '../../protocol/TrackingSettings';
import {FileTracking} from './FileTracking';

let starting: FileTracking | undefined;
let jestsRunnerFile = '';

/** Jest calls this with `new`, and uses the object that it returns. */
function TrackingRuntime(...args: RuntimeArguments): Runtime {
  const [trackedArgs, watchRuntime] = starting?.connect(args) ?? [args];
  starting = undefined;
  const JestsRuntime = runtimeClassFor(jestsRunnerFile);
  const runtime = new JestsRuntime(...trackedArgs);
  watchRuntime?.(runtime);
  return runtime;
}

TrackingRuntime.createTransformer = ({folders, runnerFile}: TrackingSettings) => {
  jestsRunnerFile = runnerFile;
  starting = FileTracking.start(folders);
  return {process: (code: string) => ({code})};
};

export default TrackingRuntime;

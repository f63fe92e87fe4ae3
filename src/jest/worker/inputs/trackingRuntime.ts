// The runner names this file as the project's `runtime`, and as its first transformer, which matches nothing. So Jest loads it
// before any other code that serves a test file.
import {loadKnownHashes} from '../../../reuse/knownHashes';
import {runtimeClassFor, type RuntimeArguments} from '../../internals/moduleLoading';
import type {Runtime} from '../../internals/runtime';
import type {TrackingModule, TrackingSettings} from '../../protocol/TrackingSettings';
import {runningFileOf} from '../host';
import {ProcessTracking} from './ProcessTracking';

const tracking = new ProcessTracking();

/** Jest calls this with `new`, and uses the object that it returns. */
function TrackingRuntime(...args: RuntimeArguments): Runtime {
  const [, , , transformer] = args;
  const [trackedArgs, watchRuntime] = tracking.fileOf(transformer)?.connect(args) ?? [args];
  const JestsRuntime = runtimeClassFor(tracking.observer.settings?.runnerFile ?? '');
  const runtime = new JestsRuntime(...trackedArgs);
  watchRuntime?.(
    runtime,
    tracking.observer.during('jest', () => runningFileOf(runtime)),
  );
  return runtime;
}

TrackingRuntime.createTransformer = (settings: TrackingSettings) => {
  tracking.observer.settings = settings;
  tracking.observer.during('jest', () => loadKnownHashes(settings.cacheDirectory));
  return {process: (code: string) => ({code})};
};

TrackingRuntime.idle = () => tracking.idle();
TrackingRuntime.record = tracking.record.bind(tracking);

export default TrackingRuntime satisfies TrackingModule;

// The one host in each process that runs tests. It is outside the sandbox. The setup file loads it from within a test file, and
// the runner's `trackingRuntime` before the test environment.
export {runningFileOf} from './runningFiles';
export {connect} from './setupFile';

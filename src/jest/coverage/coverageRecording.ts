// The reporter's code for runs with coverage. It is built into a file of its own, which `loadCoverageRecording` loads.
export {PerFileCoverage} from './PerFileCoverage';
export {RunCoverageSource} from './RunCoverageSource';

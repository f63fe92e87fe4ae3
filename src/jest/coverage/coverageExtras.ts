// What only some runs with coverage need. It is built into a file of its own, which `RunCoverageSource` loads.
export {FastCoverage} from '../fastCoverage/FastCoverage';
export {findUntestedCoverageWith} from '../internals/untestedFiles';
export {FallbackCoverage} from './FallbackCoverage';

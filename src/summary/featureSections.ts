// A run that uses no optional feature has none of these sections, and does not load them.
export {coverageChanges} from './sections/coverageChanges';
export {openHandles} from './sections/openHandles';
export {packages} from './sections/packages';
export {quarantinedFailures, quarantineNotices} from './sections/quarantine';
export {reuse} from './sections/reuse';
export {shardTimes} from './sections/shardTimes';
export {slowerThanUsual} from './sections/slowerThanUsual';
export {slowImports} from './sections/slowImports';
export {unstableTests} from './sections/unstableTests';

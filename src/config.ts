// The public API of `jest-debrief/config`.
export {withDebrief} from './jest/config/withDebrief';

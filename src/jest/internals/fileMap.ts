import type {TestContext} from '@jest/reporters';

/** True in a real run. Results that a program replays to the reporter come without Jest's map of the project's files. */
export const hasFileMap = (context?: TestContext): boolean => Boolean(context?.hasteFS);

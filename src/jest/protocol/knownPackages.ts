// Every package whose reads or native code the runner treats apart, and why that is safe.

const inPackages = (names: string): RegExp =>
  new RegExp(`[\\\\/]node_modules[\\\\/](${names.replaceAll('/', '[\\\\/]')})[\\\\/]`);

// Jest's own work is covered by its settings and its code.
export const NODE_ENVIRONMENT = inPackages('jest-environment-node');
export const JSDOM_ENVIRONMENT = inPackages('jest-environment-jsdom');
/** It loads core modules and add-ons for the sandbox. */
export const JESTS_RUNTIME = inPackages('jest-runtime');
/** They read modules and snapshots for the test file. */
export const SERVES_TEST_FILE = inPackages('jest-runtime|jest-snapshot|@jest/[\\w-]+');
/** It copies `process` for each sandbox, and walks over the sandbox's objects to free them. */
export const JEST_UTIL = inPackages('jest-util');
/** It reads CI's variables as it loads. Jest has loaded it before us. */
export const CI_INFO = inPackages('ci-info');
export const MAY_USE_CI_INFO = inPackages('@jest|jest-(util|config|cli)');
/** jest-util loads the first, and may do so through the second. */
export const LOADED_BY_JEST = inPackages('ci-info|pirates');

// What their native code reads is accounted for: Jest's resolver is asked again, and SWC's files are made inputs.
export const JESTS_RESOLVER = inPackages('unrs-resolver');
export const SWC = inPackages('@swc/core|next/dist/build/swc');

/** It lists the variables in nearly every program, and keeps only those with its prefix. */
export const DEBUG_PACKAGE = inPackages('debug');
/** They look only for the flags about colours, which are a setting. */
export const COLOR_PACKAGE = inPackages('supports-color|picocolors');

// They only pass a call on, so it is their caller's.
export const FLAG_FINDER = inPackages('has-flag');
export const FS_WRAPPER = inPackages('graceful-fs');

/** They read nothing that matters as they load, and would take long to load again. */
export const KNOWN_TRANSFORMER = inPackages('babel-jest|ts-jest|@swc/jest');
/** Jest's own packages must stay single, and TypeScript keeps nothing of a project. */
export const NEVER_LOADED_AGAIN = inPackages('@jest|jest-util|typescript');

/** In band, they set timers while a test file runs. */
export const JESTS_REPORTERS = inPackages('@jest/reporters');

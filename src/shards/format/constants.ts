// A shard file inflates to one JSON object with these members, in this order:
//
//   format, version, header, testFiles
//   shared       values that other shards probably have too, each as [id, value]: location maps, sources, the plan
//   coverage     for each source file: its path, the id of its location maps, Istanbul's `all` flag (true if no test
//                loaded the file), and its counts
//   sources      for each source file's path, the id of its text
//
// These optional members can follow:
//
//   plan         the id of the sequencer's plan
//   v8Scripts    the V8 coverage provider's raw ranges for each script
//   attachments  the bodies of the attachments
//   reach        the coverage by test file
//
// Each shared value is a separate gzip member, so a merge can skip the ones that it already has without inflating
// them. Version 1 has no `shared`: its `coverage` is in Istanbul's format, and its `sources` has the texts themselves.

export const SHARD_FORMAT = 'jest-debrief-shard';
export const SHARD_VERSION = 2;
export const SHARD_EXTENSION = '.debrief';

/** The key under which a shard file stores a run's `coverageByTestFile`. */
export const COVERAGE_BY_TEST_FILE_KEY = 'reach';

/** The reporter leaves this shard file of a whole run in the coverage folder, for the `ratchet` command. */
export const LAST_RUN_FILE = `last-run${SHARD_EXTENSION}`;

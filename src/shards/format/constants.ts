// A shard file inflates to one JSON object with these members, in this order:
//
//   format, version, header, testFiles
//   shared     what other shards are likely to have too, each as [id, value]: location maps, sources, the plan
//   coverage   for each file: its path, the id of its maps, Istanbul's `all`, and its counts
//   sources    ids by path
//
// Optional members follow: plan, v8Scripts, attachments, reach. Each shared value is a gzip member of its own, so that a merge passes over the ones that
// it knows without inflating them. Version 1 has no `shared`: its coverage is Istanbul's, and its sources stand in place.

export const SHARD_FORMAT = 'jest-debrief-shard';
export const SHARD_VERSION = 2;
export const SHARD_EXTENSION = '.debrief';

/** A whole run in the shard format, which the reporter leaves in the coverage folder for `ratchet`. */
export const LAST_RUN_FILE = `last-run${SHARD_EXTENSION}`;

import {gunzipSync, gzipSync} from 'node:zlib';
import {emptyRun} from '../../src/model/run';
import {shardFile} from '../../src/shards/format/writeShard';
import {failedTest, fileWithHits, testCase, testFile} from './builders';

/** By default, one passing test that covers line `index` of src/a.js. */
function shardContent(index, total, {header = {}, run = {}, ...members} = {}) {
  const hits = Array.from({length: 3}, (_, i) => Number(i + 1 === index));
  return {
    header: {
      ...{commandId: 'command', configId: 'config', name: 'app', index, total, rootDir: `/ci${index}`},
      ...{options: {}, globalFallsBackToAllFiles: true, coverage: 'present', ...header},
    },
    run: {...emptyRun(1000), origin: {commit: 'aaaa'}, ...run},
    testFiles: [testFile(`test${index}.js`, [testCase('passes')])],
    coverage: {'src/a.js': fileWithHits(hits)},
    sources: {},
    ...members,
  };
}

/** A shard file in the current format, from the real writer. */
export function shardBytes(index, total, changes) {
  const {header, run, testFiles, coverage, sources} = shardContent(index, total, changes);
  const whole = {
    ...run,
    files: testFiles,
    coverage: {files: new Map(Object.entries(coverage))},
    sources: new Map(Object.entries(sources)),
  };
  return Buffer.concat([...shardFile(whole, {header})]);
}

export function version1ShardBytes(index, total, changes) {
  const {header, run, ...members} = shardContent(index, total, changes);
  return gzipSync(
    JSON.stringify({format: 'jest-debrief-shard', version: 1, header: {...header, run}, ...members}),
  );
}

export const FAILED_RUN = shardBytes(1, 1, {testFiles: [testFile('a.test.js', [failedTest('t', 'no')])]});

export const parseShard = bytes => JSON.parse(gunzipSync(bytes).toString());

/** Replaces stored members, to make a file that the writer would not. */
export const withMembers = (bytes, members) => gzipSync(JSON.stringify({...parseShard(bytes), ...members}));

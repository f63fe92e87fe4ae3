import path from 'node:path';
import {V8Merger} from '../../../../src/coverage/v8/V8Merger';
import {V8Recorder} from '../../../../src/coverage/v8/V8Recorder';
import {temporaryFolder} from '../../../support/files';

const lines = (...lengths) => ({lengths, crlf: [], ignored: []});
const codeOf = (file, more = {}) => ({wrapperLength: 0, sources: [{path: file, ...lines(9, 9)}], ...more});
const rangesOf = (more = {}) => ({
  loads: 1,
  functions: [{name: 'f', isBlockCoverage: true, rank: 0, times: 1, offsets: [0, 19], counts: [1], ...more}],
});
const GOOD = {code: codeOf('a.js'), ranges: rangesOf()};

function merge(...scripts) {
  const merger = new V8Merger();
  for (const [file, script] of scripts) merger.add(file, script);
  return merger.result();
}

test.each([
  [null, /^V8 coverage of a\.js: script is wrong/],
  [{...GOOD, code: {...GOOD.code, sources: []}}, /script\.code\.sources is wrong/],
  [{...GOOD, code: codeOf('a.js', {wrapperLength: 1e300})}, /script\.code\.wrapperLength is wrong/],
  [{...GOOD, ranges: rangesOf({counts: ['1']})}, /script\.ranges\.functions\.0\.counts\.0 is wrong/],
  [{...GOOD, ranges: rangesOf({offsets: [0]})}, /two offsets for each count/],
])('invalid script %# is refused, and adds nothing', async (script, message) => {
  const merger = new V8Merger();
  merger.add('a.js', GOOD);
  expect(() => merger.add('a.js', script)).toThrow(message);
  expect((await merger.result()).get('a.js').s).toEqual({0: 1, 1: 1});
});

test.each([
  ['has other code', {...GOOD, code: codeOf('a.js', {wrapperLength: 5})}],
  ['could not read it', {code: null, ranges: null}],
  ['has no usable ranges', {...GOOD, ranges: null}],
  ['has ranges that do not nest', {...GOOD, ranges: rangesOf({offsets: [0, 19, 30, 40], counts: [1, 0]})}],
])('a script is left out, and no other, if one shard %s', async (_, script) => {
  const scripts = [
    ['a.js', GOOD],
    ['a.js', script],
    ['b.js', {...GOOD, code: codeOf('b.js')}],
  ];
  expect([...(await merge(...scripts)).keys()]).toEqual(['b.js']);
  expect([...(await merge(...scripts.toReversed())).keys()]).toEqual(['b.js']);
});

test('a source is left out if another script of it is', async () => {
  expect((await merge(['a.js', GOOD], ['dist/a.js', {code: codeOf('../a.js'), ranges: null}])).size).toBe(0);
});

test('huge lengths and counts cost nothing, and a map that points far away is left out', async () => {
  const huge = 2 ** 31;
  const files = await merge(
    [
      'a.js',
      {
        code: {wrapperLength: 0, sources: [{path: 'a.js', ...lines(huge, huge)}]},
        ranges: rangesOf({times: huge}),
      },
    ],
    ['b.js', {...GOOD, code: codeOf('b.js', {generated: {...lines(19), mappings: 'AAAA,CAgggggBA'}})}],
  );
  expect([...files.keys()]).toEqual(['a.js']);
  expect(files.get('a.js').statementMap[1].end).toEqual({line: 2, column: huge});
});

describe('the recorder', () => {
  function record(files, transforms) {
    const folder = temporaryFolder(files);
    const functions = [
      {functionName: '', isBlockCoverage: true, ranges: [{startOffset: 0, endOffset: 4, count: 1}]},
    ];
    const recorder = new V8Recorder();
    for (const codeTransformResult of transforms) {
      recorder.add([{codeTransformResult, result: {url: path.join(folder, 'a.js'), functions}}]);
    }
    return recorder.finish(folder).get('a.js');
  }

  test('keeps one record of a function that always goes the same way', () => {
    expect(record({'a.js': 'a();'}, Array(1000).fill({code: 'a();'})).ranges).toEqual({
      loads: 1000,
      functions: [expect.objectContaining({times: 1000, counts: [1000]})],
    });
  });

  test('marks a script that projects transformed differently', () => {
    expect(record({'a.js': 'a();'}, [{code: 'a();'}, {code: ' a();'}])).toEqual({
      code: expect.any(Object),
      ranges: null,
    });
  });

  test('marks a script that is gone', () => {
    expect(record({}, [undefined])).toEqual({code: null, ranges: null});
  });
});

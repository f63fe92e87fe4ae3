import {existsSync, mkdirSync, readdirSync, readFileSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import libCoverage from 'istanbul-lib-coverage';
import {Collector, Store, writeReports} from '../../../src/library';
import {deepFreeze, fileWithHits, span} from '../../support/builders';
import {entryOn} from '../../support/coverageArbitraries';
import {temporaryFolder} from '../../support/files';

const FIRST = deepFreeze({'app.js': {s: {1: 1, 2: 0, 3: 1}, b: {1: [1, 0]}, f: {1: 1, 2: 0}}});
const SECOND = deepFreeze({'app.js': {s: {1: 1, 2: 1, 3: 1}, b: {1: [1, 1]}, f: {1: 1, 2: 1}}});

afterEach(() => jest.restoreAllMocks());

describe.each(['memory', 'tmp', 'fslookup'])('with a %s store', type => {
  let collector;
  beforeEach(() => (collector = new Collector({store: Store.create(type)})));
  afterEach(() => collector.dispose());

  test('adds the hits of several runs', () => {
    collector.add({});
    collector.add(FIRST, 'test-run-1');
    collector.add(SECOND, 'test-run-2');
    expect(collector.files()).toEqual(['app.js']);
    expect(collector.getFinalCoverage()).toStrictEqual({
      'app.js': {s: {1: 2, 2: 1, 3: 2}, b: {1: [2, 1]}, f: {1: 2, 2: 1}},
    });
  });

  test('gives one file with its lines', () => {
    collector.add({'src/app.js': fileWithHits([2, 0], 'src/app.js')});
    expect(collector.fileCoverageFor('src/app.js')).toEqual({
      ...fileWithHits([2, 0], 'src/app.js'),
      l: {1: 2, 2: 0},
    });
    expect(() => collector.fileCoverageFor('other.js')).toThrow('no coverage for other.js');
  });

  test('shares nothing with what goes in or comes out', () => {
    const input = fileWithHits([1]);
    collector.add({'a.js': input});
    for (const file of [input, collector.fileCoverageFor('a.js'), collector.getFinalCoverage()['a.js']]) {
      file.s[0] = file.statementMap[0].start.line = 99;
    }
    expect(collector.getFinalCoverage()).toEqual({'a.js': fileWithHits([1])});
  });

  test.each(['__proto__', 'data', '../../outside.js'])('%s is an ordinary file', name => {
    collector.add({[name]: fileWithHits([1], name)});
    collector.add({[name]: fileWithHits([1], name)});
    expect(Object.entries(collector.getFinalCoverage())).toEqual([[name, fileWithHits([2], name)]]);
  });

  test('cannot be used once disposed', () => {
    collector.dispose();
    for (const use of [
      () => collector.add(FIRST),
      () => collector.files(),
      () => collector.fileCoverageFor('app.js'),
      () => collector.getFinalCoverage(),
    ]) {
      expect(use).toThrow('The collector has been disposed');
    }
  });
});

test.each([
  [{s: undefined}, 'bad.js: s is missing'],
  [{f: []}, 'bad.js: f must be an object, but is an array'],
  [{path: 7}, 'bad.js: path must be a file path, but is 7'],
  [{s: {0: -1}}, 'bad.js: s[0] must be a number, 0 or more, but is -1'],
  [{f: {0: '1'}}, 'bad.js: f[0] must be a number, 0 or more, but is "1"'],
  [{b: {0: [1, NaN]}}, 'bad.js: b[0][1] must be a number, 0 or more, but is NaN'],
  [{b: {0: 1}}, 'bad.js: b[0] must be an array of counts'],
  [{b: {0: [1]}}, 'bad.js: b[0] must have one count for each location in branchMap[0]'],
  [{s: {0: 1, 5: 1}}, 'bad.js: s[5] has no location in statementMap'],
  [{f: {}}, 'bad.js: fnMap[0] has no count in f'],
  [
    {statementMap: {0: {start: {line: '1'}, end: {}}}},
    'bad.js: statementMap[0] must have a start and an end',
  ],
])('add refuses %j, and changes nothing', (damage, message) => {
  const collector = new Collector();
  collector.add(FIRST);
  const bad = {...entryOn([1], [[1, 1, 1, 1]]), ...damage};
  expect(() => collector.add({...SECOND, 'bad.js': bad}, 'unit')).toThrow(
    `Cannot add unit: invalid coverage for ${message}`,
  );
  expect(collector.getFinalCoverage()).toEqual(FIRST);
});

test.each([
  [null, 'coverage must be an object of entries by file, but is null'],
  [new Map(), 'but is an instance of Map'],
  [{'': FIRST['app.js']}, '"" is not a file path'],
  [{'a.js': 'text'}, 'a.js: the entry must be an object'],
])('add refuses %j', (coverage, message) => {
  expect(() => new Collector().add(coverage)).toThrow(message);
});

test("takes Istanbul's coverage map", () => {
  const collector = new Collector();
  collector.add(libCoverage.createCoverageMap({'a.js': fileWithHits([1, 0])}));
  expect(collector.getFinalCoverage()).toEqual({'a.js': fileWithHits([1, 0])});
});

test('warns once about incompatible maps, naming the tests', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  const collector = new Collector();
  collector.add({'a.js': fileWithHits([1])}, 'unit');
  collector.add({'a.js': fileWithHits([1, 1])}, 'integration');
  collector.getFinalCoverage();
  collector.fileCoverageFor('a.js');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('in unit and integration')]]);
});

describe('stores', () => {
  test('a tmp store is on disk until it is disposed', () => {
    const folder = temporaryFolder();
    jest.spyOn(os, 'tmpdir').mockReturnValue(folder);
    const collector = new Collector({store: Store.create('tmp')});
    collector.add(FIRST);
    expect(readdirSync(folder, {recursive: true})).toHaveLength(2);
    collector.dispose();
    expect(readdirSync(folder)).toEqual([]);
  });

  test('an fslookup store keeps its folder, and a later collector goes on from it', () => {
    const dir = path.join(temporaryFolder(), 'store');
    const first = new Collector({store: Store.create('fslookup', {dir})});
    first.add(FIRST);
    first.dispose();
    const second = new Collector({store: Store.create('fslookup', {dir})});
    second.add(SECOND);
    expect(second.fileCoverageFor('app.js').s).toEqual({1: 2, 2: 1, 3: 2});
  });

  test('a store of another version, or an unknown type, is refused', () => {
    const dir = temporaryFolder({[`${'0'.repeat(64)}.json`]: {version: 2}});
    expect(() => Store.create('fslookup', {dir})).toThrow('its format version is 2');
    expect(() => Store.create('redis')).toThrow('must be "memory", "tmp" or "fslookup", but is "redis"');
  });
});

describe('writeReports', () => {
  function setUp(coverageOf = file => ({[file]: fileWithHits([3, 0], file)})) {
    const folder = temporaryFolder({'src/a.js': 'first();\nsecond();\n'});
    const collector = new Collector();
    collector.add(coverageOf(path.join(folder, 'src/a.js')));
    return {collector, folder, dir: path.join(folder, 'out')};
  }

  test('writes text, html and lcov', () => {
    const {collector, dir} = setUp();
    writeReports(collector, [['text', {file: 'text.txt'}], 'html', 'lcov'], {dir});
    const read = name => readFileSync(path.join(dir, name), 'utf8');

    expect(read('text.txt')).toMatch(/a\.js +\| +50 /);
    expect(read('a.js.html')).toContain('second();');
    expect(read('lcov.info')).toContain('DA:1,3\nDA:2,0\nLF:2\nLH:1');
    expect(readdirSync(dir).filter(name => name.endsWith('.tmp'))).toEqual([]);
  });

  test('takes the maps of old instrumenters', () => {
    const old = {
      fnMap: {1: {name: 'f', line: 1, loc: span(1)}},
      f: {1: 2},
      branchMap: {1: {type: 'if', line: 1, locations: [span(1)]}},
      b: {1: [0]},
    };
    const {collector, dir} = setUp(file => ({[file]: {...fileWithHits([1], file), ...old}}));
    writeReports(collector, ['lcovonly'], {dir});
    expect(readFileSync(path.join(dir, 'lcov.info'), 'utf8')).toMatch(/FN:1,f\n.*BRDA:1,1,0,0/s);
  });

  test('paths that climb do not lead the pages out of the folder', () => {
    const {collector, folder} = setUp(() => ({'a.js': fileWithHits([1]), '../../b.js': fileWithHits([1])}));
    mkdirSync(path.join(folder, 'x/y'), {recursive: true});
    writeReports(collector, ['html'], {dir: path.join(folder, 'x/y/out'), sourceFinder: () => 'code();'});
    expect(
      readdirSync(folder, {recursive: true}).filter(
        name => name.endsWith('.html') && !name.startsWith('x/y/out/'),
      ),
    ).toEqual([]);
    expect(existsSync(path.join(folder, 'x/y/out/index.html'))).toBe(true);
  });

  test('an unknown reporter, or coverage without maps, is refused before anything is written', () => {
    const {collector, dir} = setUp();
    expect(() => writeReports(collector, ['lcov', 'lcvo'], {dir})).toThrow(
      '"lcvo" is not a coverage reporter',
    );
    collector.add(FIRST);
    expect(() => writeReports(collector, ['lcov'], {dir})).toThrow(
      'The coverage of app.js has no statementMap',
    );
    expect(existsSync(dir)).toBe(false);
  });
});

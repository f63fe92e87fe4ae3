import {readFileSync} from 'node:fs';
import path from 'node:path';
import {gzipSync} from 'node:zlib';
import {mergeCoverageReports} from '../../../src/library';
import {fileWithHits} from '../../support/builders';
import {entryOn} from '../../support/coverageArbitraries';
import {temporaryFolder} from '../../support/files';

let errors, warnings;
beforeEach(() => {
  [errors, warnings] = [[], []];
  jest.spyOn(console, 'error').mockImplementation(message => errors.push(message));
  jest.spyOn(console, 'warn').mockImplementation(message => warnings.push(message));
});
afterEach(() => jest.restoreAllMocks());

function merge(files, options, names = Object.keys(files)) {
  const folder = temporaryFolder(files);
  return mergeCoverageReports(
    names.map(name => path.join(folder, name)),
    options,
  );
}

const entry = (name, line, pct) => ({path: `src/${name}.ts`, statements: {line, pct}});

describe('{paths} reports', () => {
  test('keep the maximum of files that overlap', async () => {
    const merged = await merge({
      'coverage1.json': {paths: [entry('file1', 10, 80), entry('file2', 5, 100)]},
      'coverage2.json': {paths: [entry('file1', 10, 90), entry('file3', 8, 75)]},
    });
    expect(merged).toEqual({paths: [entry('file1', 10, 90), entry('file2', 5, 100), entry('file3', 8, 75)]});
    expect(errors).toEqual([]);
  });

  test('an invalid or missing file is logged and skipped', async () => {
    const files = {
      'coverage1.json': {paths: [entry('file1', 10, 80)]},
      'invalid.json': '{"paths": [oops]}',
      'coverage2.json': {paths: [entry('file1', 10, 85)]},
    };
    expect(await merge(files, {}, [...Object.keys(files), 'missing.json'])).toEqual({
      paths: [entry('file1', 10, 85)],
    });
    expect(errors).toEqual([
      expect.stringMatching(/invalid\.json: it is not valid JSON/),
      expect.stringMatching(/missing\.json: there is no such file/),
    ]);
  });

  test('with "sum", counts add up and percentages do not', async () => {
    const files = {
      'a.json': {paths: [entry('a', 10, 80)]},
      'b.json': {paths: [{...entry('a', 5, 90), branches: {line: -1}}]},
    };
    expect(await merge(files, {strategy: 'sum'})).toEqual({
      paths: [{...entry('a', 15, 90), branches: {line: 0}}],
    });
    expect(warnings).toEqual([expect.stringContaining('b.json has negative figures for src/a.ts')]);
  });

  test('members that are not figures are kept', async () => {
    const labelled = {paths: [{...entry('a', 1, 1), owner: 'billing'}]};
    expect(await merge({'a.json': {paths: [entry('a', 1, 1)]}, 'b.json': labelled})).toEqual(labelled);
  });

  test('no input gives an empty one', async () => {
    expect(await mergeCoverageReports([])).toEqual({paths: []});
  });

  test("beside Istanbul's format they are skipped, in either order", async () => {
    const files = {'paths.json': {paths: [entry('a', 1, 1)]}, 'final.json': {'a.js': fileWithHits([1])}};
    for (const names of [Object.keys(files), Object.keys(files).reverse()]) {
      expect(await merge(files, {}, names)).toEqual(files['final.json']);
    }
    expect(errors).toEqual(Array(2).fill(expect.stringContaining('paths.json: a {paths} report')));
  });
});

describe('coverage-final.json', () => {
  const FILES = {
    '1.json': {'a.js': fileWithHits([3, 0, 0])},
    '2.json': {'a.js': fileWithHits([2, 1, 0]), 'b.js': fileWithHits([1], 'b.js')},
  };

  test.each([
    [undefined, [3, 1, 0]],
    ['sum', [5, 1, 0]],
  ])('with strategy %s', async (strategy, hits) => {
    expect(await merge(FILES, {strategy})).toEqual({
      'a.js': fileWithHits(hits),
      'b.js': fileWithHits([1], 'b.js'),
    });
  });

  test('the inputs stay as they were', async () => {
    const folder = temporaryFolder(FILES);
    const paths = Object.keys(FILES).map(name => path.join(folder, name));
    await mergeCoverageReports(paths, {strategy: 'sum'});
    expect(paths.map(file => readFileSync(file, 'utf8'))).toEqual(
      Object.values(FILES).map(content => JSON.stringify(content)),
    );
  });

  const CLEAN = {
    'café/😀.js': entryOn(
      [1, 2],
      [
        [1, 0, 1, 0],
        [0, 0, 0, 2],
      ],
      {path: 'café/😀.js'},
    ),
  };
  const text = JSON.stringify(CLEAN);
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  test.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16 LE', Buffer.from(`\ufeff${text}\r\n`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['indentation and CRLF', JSON.stringify(CLEAN, null, '\t').replaceAll('\n', '\r\n')],
    ['reordered keys', JSON.stringify(CLEAN, reversed)],
    ['escaped characters', text.replaceAll('é', '\\u00e9').replaceAll('/', '\\/')],
    ['gzip', gzipSync(text)],
    ['a data wrapper', {'café/😀.js': {data: CLEAN['café/😀.js']}}],
  ])('a file with %s is read like the clean one', async (_, content) => {
    const twice = await merge({'1.json': text, '2.json': text}, {strategy: 'sum'});
    expect(await merge({'1.json': text, '2.json': content}, {strategy: 'sum'})).toEqual(twice);
    expect([...errors, ...warnings]).toEqual([]);
  });

  const good = JSON.stringify({'a.js': fileWithHits([9, 9, 9]), 'z.js': fileWithHits([9])});
  test.each([
    ['truncated', good.slice(0, -20), 'it is truncated'],
    ['truncated and gzipped', gzipSync(good).subarray(0, -12), 'it is truncated'],
    ['empty', ' \n', 'it is empty'],
    ['lcov', 'TN:\nSF:a.js\nDA:1,1\nend_of_record\n', 'it is an lcov file'],
    ['XML', '<?xml version="1.0"?><coverage/>', 'it is XML'],
    ['an array', '[]', 'it is not a JSON object'],
    ['two documents', good + good, 'it is not valid JSON'],
    ['in a code page', Buffer.from(good.replace('z.js', 'é.js'), 'latin1'), 'it is not UTF-8'],
    ['a summary', {total: {lines: {total: 1, covered: 1}}}, 'it is a coverage summary'],
    [
      'wrong in its last entry',
      good.replace('"s":{"0":9}', '"s":{"0":null}'),
      'invalid coverage for z.js: s[0] must be a number',
    ],
    [
      'nested too deeply',
      `{"a.js":${'['.repeat(1_000_000)}`,
      'it is nested deeper than the limit of 100 levels',
    ],
    [
      'a {paths} report with text for a number',
      {paths: [entry('a', '1', 1)]},
      'statements.line of src/a.ts must be a number',
    ],
  ])('a file that is %s is skipped whole, with the cause', async (_, content, cause) => {
    expect(await merge({'1.json': FILES['1.json'], 'bad.json': content})).toEqual(FILES['1.json']);
    expect(errors).toEqual([expect.stringContaining(`bad.json: ${cause}`)]);
  });

  test('counters are checked against maps that were seen before', async () => {
    await merge({'1.json': FILES['1.json'], 'bad.json': {'a.js': {...fileWithHits([1, 1, 1]), s: {0: 1}}}});
    expect(errors).toEqual([expect.stringContaining('statementMap[1] has no count in s')]);
  });

  test('a negative count is 0, with a warning', async () => {
    const merged = await merge({'v8.json': {'a.js': entryOn([1], [[-3, 1, 2, -1]])}});
    expect(merged['a.js']).toMatchObject({s: {0: 0}, b: {0: [2, 0]}});
    expect(warnings).toEqual([expect.stringContaining('v8.json has negative hit counts for a.js')]);
  });

  test.each(['__proto__', 'paths'])('%s is an ordinary file', async name => {
    const content = {[name]: fileWithHits([1], name)};
    expect(Object.entries(await merge({'1.json': content, '2.json': content}, {strategy: 'sum'}))).toEqual([
      [name, fileWithHits([2], name)],
    ]);
  });
});

test('wrong arguments are refused', async () => {
  await expect(mergeCoverageReports('a.json')).rejects.toThrow('paths must be an array');
  await expect(mergeCoverageReports([], {strategy: 'min'})).rejects.toThrow(
    'strategy must be "max" or "sum"',
  );
});

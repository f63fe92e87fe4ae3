import path from 'node:path';
import {Quarantine} from '../../../src/quarantine/Quarantine';
import {readQuarantineFile} from '../../../src/quarantine/quarantineFile';
import {quarantineNotices} from '../../../src/summary/sections/quarantine';
import {testCase, testFile} from '../../support/builders';
import {REPOSITORY, temporaryFolder, writeFiles} from '../../support/files';

const LAST_MOMENT = Date.parse('2027-01-31T23:59:59.999Z');
const ENTRY = {file: 'src/a.test.js', name: 'x', until: '2027-01-31'};

function read(content) {
  const folder = temporaryFolder();
  writeFiles(folder, {'q.json': content});
  return readQuarantineFile(path.join(folder, 'q.json'), {rootDir: '/app'}, LAST_MOMENT);
}
const readEntry = async changes => (await read({version: 1, tests: [{...ENTRY, ...changes}]})).entries[0];

describe('the file', () => {
  test('of version 1 opens, and an entry lasts to the end of its day in UTC', async () => {
    const fixture = path.join(REPOSITORY, '__tests__/fixtures/quarantine-v1.json');
    const terms = {until: '2027-01-31', reason: 'a race', owner: 'payments', hasEnded: false};
    expect(await readQuarantineFile(fixture, {rootDir: '/app'}, LAST_MOMENT)).toEqual({
      entries: [{file: 'src/cart.test.ts', name: 'cart adds the VAT', project: 'shop', ...terms}],
      warnings: [],
    });
    expect((await readQuarantineFile(fixture, {rootDir: '/app'}, LAST_MOMENT + 1)).entries[0].hasEnded).toBe(
      true,
    );
  });

  test('may have comments, trailing commas and a byte order mark', async () => {
    const {entries} = await read(
      `\ufeff// ours\n{"version": 1, "tests": [/* one */ ${JSON.stringify(ENTRY)},],}`,
    );
    expect(entries).toMatchObject([ENTRY]);
  });

  test.each([
    './src/a.test.js',
    '.\\src\\a.test.js',
    '<rootDir>/src/a.test.js',
    '/app/src/a.test.js',
    'src/a.test.js:3:9',
  ])('takes the path %s', async file => expect((await readEntry({file})).file).toBe('src/a.test.js'));

  test('takes a project before the path, and any date that starts with its year', async () => {
    expect(await readEntry({file: '[dom] src/a.test.js', until: '2027/2/3'})).toMatchObject({
      file: 'src/a.test.js',
      project: 'dom',
      until: '2027-02-03',
    });
  });

  test.each([
    [
      {until: '03.02.2027'},
      'in entry 1 ("x"), "until" must be a date in the form YYYY-MM-DD, but is "03.02.2027"',
    ],
    [{until: '27-02-03'}, 'must be a date'],
    [{until: '2027-02-30'}, 'there is no such day'],
    [{until: '2027-31-01'}, 'there is no such day'],
    [{until: 20270203}, '"until" must be a text, but is 20270203'],
    [{until: undefined}, '"until" is missing'],
    [{name: ' '}, '"name" is missing'],
    [{file: null}, '"file" is missing'],
  ])('refuses the entry %j', (changes, message) => expect(readEntry(changes)).rejects.toThrow(message));

  test.each([
    ['[]', 'must be an object'],
    ['{"tests": []}', 'must have "version": 1'],
    ['{"version": 2, "tests": []}', 'Update jest-debrief'],
    ['{"version": 1}', 'must have a list of entries'],
    ['{"version": 1, "tests": ["x"]}', 'entry 1 must be an object'],
    ['{"version": 1,\n<<<<<<< HEAD', 'not valid JSON at line 2'],
  ])('refuses %j', (content, message) => expect(read(content)).rejects.toThrow(message));

  test('warns of an unknown field', async () => {
    const {warnings} = await read({version: 1, tests: [{...ENTRY, ower: 'me'}]});
    expect(warnings).toEqual([expect.stringContaining('unknown field "ower". Did you mean "owner"?')]);
  });
});

describe('a name', () => {
  const tests = [
    {ancestors: ['cart', 'tax'], title: 'adds'},
    {ancestors: [], title: 'adds'},
    {ancestors: [], title: '- adds'},
    {ancestors: [], title: 'holds (seed=-123456)'},
  ];
  const positionsOf = name => [
    ...new Quarantine([{...ENTRY, name}], -123456).match({path: ENTRY.file, project: 'dom'}, tests).keys(),
  ];

  test.each([
    ['cart tax adds', [0]],
    ['cart › tax › adds', [0]],
    ['● cart › tax › adds', [0]],
    ["'cart › tax' - 'adds'", [0]],
    ["✖ [dom] 'cart › tax' - 'adds' src/a.test.js:3:9 (new)", [0]],
    ['adds', [1]],
    ["'src/a.test.js' - 'adds'", [1]],
    ['- adds', [2]],
    ['holds (seed=<seed>)', [3]],
    ['tax adds', []],
    ['cart', []],
  ])('%s matches the tests %j', (name, positions) => expect(positionsOf(name)).toEqual(positions));
});

test.each([
  ['ppppppppp', false],
  ['pppppppppp', true],
  ['fppppp-ppppp', true],
  ['pppppprpppp', false],
  ['ppppppppppf', false],
])('with the results %s, that an entry can go is %s', (strip, canGo) => {
  const test = {...testCase('x'), quarantine: {until: '2027-01-31', hasEnded: false}};
  const run = {
    files: [{...testFile('a.test.js'), tests: [test]}],
    quarantineEntries: [{hasMatched: true}],
    incomplete: [],
  };
  const toCheck = quarantineNotices({
    run,
    counts: {reusedSuites: 0},
    history: {byTestOrFile: new Map([[test, {strip}]])},
  }).at(-1);
  expect(toCheck.items.map(item => item.remark)).toEqual(
    canGo ? [['passed 10 runs in a row, so its entry can go']] : [],
  );
});

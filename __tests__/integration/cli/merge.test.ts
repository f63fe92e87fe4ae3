import path from 'node:path';
import {fileWithHits} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';
import {matrix} from '../../support/longTests';
import {parseXml} from '../../support/parseXml';
import {FAILED_RUN, shardBytes} from '../../support/shardFiles';

const coverage = (file, hits) => ({[file]: fileWithHits(hits, file)});
const MACHINES = {
  'in/1/coverage-final.json': coverage('/ci1/src/a.js', [1, 0, 0, 0]),
  'in/2/coverage-final.json': coverage('/ci2/src/a.js', [0, 2, 0, 0]),
  'in/3/coverage-final.json': coverage('C:\\ci\\src\\a.js', [0, 1, 3, 0]),
};
const ROOTS = '--root /ci1 --root /ci2/ --root C:\\ci';

matrix(['in', 'in/*/coverage-final.json', 'in/*', 'in in/1/coverage-final.json'])(
  'merges %s into one file, given each root',
  async inputs => {
    const {status, json, cwd, stdout} = await debriefIn(
      {...MACHINES, 'in/1/coverage-summary.json': {}},
      `merge ${inputs} ${ROOTS} --coverage-file out/final.json`,
    );
    const file = path.join(cwd, 'src/a.js');
    expect(status).toBe(0);
    expect(json('out/final.json')).toEqual(coverage(file, [1, 3, 3, 0]));
    expect(stdout).toContain('Lines: 75% (3/4)');
  },
);

test('the merged file is the same whether or not an input is indented', async () => {
  const data = coverage('src/a.js', [1, 0]);
  const merged = async indent => {
    const {read, cwd} = await debriefIn(
      {'in.json': JSON.stringify(data, null, indent)},
      'merge in.json --coverage-file out.json',
    );
    return read('out.json').replaceAll(cwd, '');
  };
  const fromCompact = await merged(0);
  expect(JSON.parse(fromCompact)).toEqual(coverage('/src/a.js', [1, 0]));
  expect(await merged(2)).toBe(fromCompact);
});

test('without --root, files from elsewhere stay apart, and a warning says what to do', async () => {
  const {stdout} = await debriefIn(MACHINES, 'merge in');
  expect(stdout).toMatch(/Lines: 33.33% \(4\/12\).*3 covered files are outside the project.*--root/s);
});

test('writes lcov, cobertura and HTML through Istanbul', async () => {
  const files = {...MACHINES, 'src/a.js': 'one();\ntwo();\nthree();\nfour();\n'};
  const {read} = await debriefIn(
    files,
    `merge in ${ROOTS} --coverage-reporter lcov --coverage-reporter cobertura --coverage-dir out`,
  );
  expect(read('out/lcov.info')).toMatch(/SF:src\/a.js\n.*DA:1,1\nDA:2,3\nDA:3,3\nDA:4,0\n/s);
  expect(parseXml(read('out/cobertura-coverage.xml')).find(({tag}) => tag === 'class')).toMatchObject({
    filename: 'src/a.js',
    'line-rate': '0.75',
  });
  expect(read('out/lcov-report/a.js.html')).toContain('three();');
});

matrix([
  ['', 'Usage: jest-debrief'],
  ['merge', 'missing required argument'],
  ['marge in', 'Did you mean merge?'],
  ['merge in --htlm-file x', 'Did you mean --html-file?'],
  ['merge in --slow-threshold soon', 'It must be a number'],
  ['merge in --slow-count 1.5', '--slow-count must be a whole number'],
  ['merge in --coverage-reporter lcvo', '"lcvo" is not a coverage reporter'],
  ['merge nowhere.json', 'Cannot read nowhere.json: there is no such file'],
  ['merge nowhere/*.json', 'No file matches nowhere/*.json'],
  ['merge docs', 'The folder docs has no shard file'],
  ['merge in lcov.info', 'lcov.info: it is an lcov file'],
  ['merge lcov.info --skip-invalid', 'No input could be read'],
  ['merge summary.json', 'summary.json: it is a coverage summary'],
  ['merge in --coverage-file in/1/coverage-final.json', 'in/1/coverage-final.json is an input'],
  ['merge in --coverage-reporter json --coverage-dir in/2', 'in/2/coverage-final.json is an input'],
  ['merge in --json-file a --junit-file a', 'is the path of two outputs'],
  ['merge in --no-html --json-file docs', 'docs: it is a folder'],
  ['merge in --thresholds typo.json', 'typo.json: thresholds["global"].line is not a metric'],
  ['merge in --thresholds jest.config.js', 'Cannot read jest.config.js: there is no such file'],
  ['check in', 'There is nothing to check'],
])('"%s" is exit 2: %s', async (line, message) => {
  const others = {
    'docs/a.md': '',
    'lcov.info': 'TN:\n',
    'summary.json': {total: {lines: {total: 1, covered: 1}}},
    'typo.json': {global: {line: 1}},
  };
  const {status, stderr, has} = await debriefIn({...MACHINES, ...others}, line);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
  expect(has('report.html')).toBe(false);
});

matrix(['--help', 'merge --help', 'check --help', 'ratchet --help'])('%s has examples', async line => {
  expect(await debriefIn({}, line)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Examples:\n {2}jest-debrief \w+ /),
  });
});

test('progress shows on a terminal only', async () => {
  const files = {...MACHINES, 'terminal.js': 'process.stderr.isTTY = true;'};
  expect(
    (await debriefIn(files, `merge in ${ROOTS}`, {NODE_OPTIONS: '--require ./terminal.js'})).stderr,
  ).toContain('\r\x1b[KReading 2/3: in/2/coverage-final.json');
  expect((await debriefIn(files, `merge in ${ROOTS}`)).stderr).toBe('');
});

describe('check', () => {
  const half = {total: 4, covered: 2, skipped: 0, pct: 50};
  const INPUTS = {
    'coverage-final.json': coverage('/builds/app/src/a.js', [1, 1, 0, 0]),
    'coverage-summary.json': {total: {lines: half}, '/builds/app/src/a.js': {lines: half}},
  };

  test.each(Object.keys(INPUTS))('runs the gates alone on %s, wherever it was recorded', async input => {
    const check = lines =>
      debriefIn({...INPUTS, 't.json': {'./src/': {lines}}}, `check ${input} --thresholds t.json`);
    expect((await check(50)).status).toBe(0);
    const {status, stdout, has} = await check(51);
    expect(status).toBe(1);
    expect(stdout).toContain('✖ ./src/: lines 50%, required 51%: cover 1 more line');
    expect(stdout).not.toContain('Total Tests');
    expect(has('report.html')).toBe(false);
  });

  test('passes on coverage alone, and says that tests failed', async () => {
    const files = {
      '1.debrief': FAILED_RUN,
      't.json': {global: {lines: 1}},
    };
    expect(await debriefIn(files, 'check 1.debrief --thresholds t.json')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Warning: Tests failed in this run.'),
    });
  });

  test("in a coverage folder, reads Jest's JSON and not an earlier run's record", async () => {
    const files = {
      'coverage/last-run.debrief': shardBytes(1, 1),
      'coverage/coverage-final.json': coverage('src/a.js', [1, 0, 0, 0]),
      't.json': {global: {lines: 30}},
    };
    expect(await debriefIn(files, 'check coverage --thresholds t.json')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Lines: 25% (1/4)'),
    });
  });

  test('takes the thresholds from package.json, and fails coverage without files', async () => {
    const files = {
      'empty.json': {},
      'package.json': {name: 'app', jest: {coverageThreshold: {global: {lines: 1}}}},
    };
    expect(await debriefIn(files, 'check empty.json --thresholds package.json')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('no data is not a pass'),
    });
  });
});

test("a run that Jest's --json output calls failed fails the merge, even if its tests passed", async () => {
  const {status, stdout} = await debriefIn(
    {'jest.json': {startTime: 1, success: false, testResults: []}},
    'merge jest.json',
  );
  expect(status).toBe(1);
  expect(stdout).toContain('The run in jest.json failed although its tests passed');
});

test("--thresholds finds this reporter's own in a Jest configuration", async () => {
  const config = {reporters: ['default', ['jest-debrief', {thresholds: {global: {lines: 99}}}]]};
  expect(
    (await debriefIn({...MACHINES, 'jest.config.json': config}, 'check in --thresholds jest.config.json'))
      .stdout,
  ).toContain('required 99%');
});

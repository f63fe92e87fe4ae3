import {copyFileSync, readFileSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {consultHistory} from '../../../src/history/consultHistory';
import {emptyRun} from '../../../src/model/run';
import {testCase, testFile} from '../../support/builders';
import {REPOSITORY, temporaryFolder} from '../../support/files';

const RESULTS = {
  p: {},
  f: {status: 'failed'},
  r: {attempts: 2},
  s: {status: 'skipped', durationMs: null},
};

function newHistory(limit = 30) {
  const file = path.join(temporaryFolder(), 'history.json');
  const warnings = [];
  let clock = 0;
  const runOf = (files, fields) => ({
    ...emptyRun((clock += 1000)),
    files,
    origin: {commit: `commit${clock / 1000}`, parents: [`commit${clock / 1000 - 1}`], clean: true},
    ...fields,
  });
  const consult = run =>
    consultHistory(run, undefined, {file, limit, warn: message => warnings.push(message)});
  const record = async (tests, fields) => {
    const {byTestOrFile} = await consult(runOf([testFile('a.test.js', tests)], fields));
    return tests.map(test => byTestOrFile.get(test));
  };
  /** One test's past after these results, a letter for each run. */
  const after = async (results, fields) => {
    let past;
    for (const result of results) [past] = await record([testCase('t', RESULTS[result])], fields);
    return past;
  };
  return {
    file,
    warnings,
    runOf,
    consult,
    record,
    after,
    runs: () => JSON.parse(readFileSync(file, 'utf8')).runs,
  };
}

test.each([
  ['f', {change: null, runs: 1, failures: 1}],
  ['pf', {change: 'newFailure', unstable: false}],
  ['pfsf', {change: 'stillFailing', since: {commit: 'commit2', runs: 2}, strip: 'pf-f'}],
  ['fp', {change: 'fixed', unstable: false}],
  ['fs', {change: null}],
  ['fsp', {change: 'fixed', runs: 2}],
  ['prp', {change: null, unstable: true}],
  ['pffp', {change: 'fixed', unstable: false}],
  ['fppppffppf', {unstable: true, since: undefined}],
  ['prpffff', {unstable: true, since: undefined}],
  ['prpffffff', {unstable: true, since: {commit: 'commit4', runs: 6}}],
])('after the results %s', async (results, expected) => {
  expect(await newHistory().after(results)).toMatchObject(expected);
});

test.each([true, false])(
  'a pass and a failure on one commit are unstable only in a clean tree: %s',
  async clean => {
    expect((await newHistory().after('pfp', {origin: {commit: 'same', clean}})).unstable).toBe(clean);
  },
);

test('only the last runs are kept, and count', async () => {
  const history = newHistory(3);
  expect(await history.after('rfppp')).toMatchObject({runs: 3, failures: 0, unstable: false});
  expect(history.runs()).toHaveLength(3);
});

test('filtered runs do not push the last whole one out', async () => {
  const {after, consult, runOf, runs} = newHistory(3);
  await after('f');
  const filtered = {filter: 'a path filter', origin: {commit: 'commit1', clean: true}};
  for (let i = 0; i < 4; i++) {
    await consult(runOf([testFile('other.test.js', [])], filtered));
  }
  expect(runs().map(run => run.whole)).toEqual([true, false, false]);
  expect(await after('f', filtered)).toMatchObject({
    change: 'stillFailing',
    since: {commit: 'commit1'},
  });
});

test('a commit that passed is not blamed for later edits', async () => {
  expect((await newHistory().after('pff', {origin: {commit: 'same', clean: false}})).since).toEqual({
    runs: 2,
  });
});

test('a commit is named only once a clean run of it has failed', async () => {
  const {after} = newHistory();
  await after('p');
  const origin = {commit: 'readme', parents: ['commit1']};
  expect((await after('ff', {origin: {...origin, clean: false}})).since).toEqual({runs: 2});
  const broken = {commit: 'break', parents: ['readme'], clean: true};
  expect((await after('f', {origin: broken})).since.commit).toBe('break');
});

test('a filtered run proves no instability, and mends nothing', async () => {
  const {after} = newHistory();
  const origin = {commit: 'same', clean: true};
  await after('f', {origin});
  expect(await after('p', {origin, filter: '-t'})).toMatchObject({unstable: false, change: null});
  expect(await after('f', {origin})).toMatchObject({unstable: false, change: 'stillFailing'});
});

test.each(['rp', 'pr'])('a test that is flaky on one system of a merge is recorded so: %s', async results => {
  const {consult, runOf, after} = newHistory();
  await consult(runOf([...results].map(result => testFile('a.test.js', [testCase('t', RESULTS[result])]))));
  expect((await after('p')).strip).toBe('rp');
});

test('equal names keep their own results, and a new test is added', async () => {
  const {record} = newHistory();
  await record([testCase('row'), testCase('row', RESULTS.f)]);
  const pasts = await record([testCase('other'), testCase('row', RESULTS.f), testCase('row')]);
  expect(pasts.map(past => past.change)).toEqual(['added', 'newFailure', 'fixed']);
});

test('a file that a filtered run left out is not added, and one that fails to run has a past', async () => {
  const {consult, runOf} = newHistory();
  await consult(runOf([testFile('a.test.js', [])], {filter: 'a path filter'}));
  const [broken, other] = [testFile('a.test.js', [], {error: 'no'}), testFile('b.test.js', [testCase('t')])];
  const {byTestOrFile} = await consult(runOf([broken, other]));
  expect([byTestOrFile.get(broken).change, byTestOrFile.get(other.tests[0]).change]).toEqual([
    'newFailure',
    null,
  ]);
});

test.each([
  ['one test is slower', [900, 100, 100], [true, false, false]],
  ['the whole machine is slower', [900, 800, 850], [false, false, false]],
  ['the times only scatter', [240, 60, 130], [false, false, false]],
])('%s', async (_, times, flagged) => {
  const {record} = newHistory();
  const taking = durations => record(durations.map((durationMs, i) => testCase(`t${i}`, {durationMs})));
  for (const ms of [100, 90, 120]) await taking([ms, ms, ms]);
  expect((await taking(times)).map(past => past.usualMs !== undefined)).toEqual(flagged);
});

test('a run on a cold cache is not slower than usual', async () => {
  const {consult, runOf} = newHistory();
  const timing = {start: 0, phases: {environment: 0, setup: 0, load: 0, tests: 0, other: 0, handover: 0}};
  const isSlower = async (durationMs, ranFirstOn) => {
    const tests = [durationMs, 100, 100].map((ms, i) => testCase(`t${i}`, {durationMs: ms}));
    const first = testFile('first.test.js', [], {timing: {...timing, ranFirstOn}});
    const {byTestOrFile} = await consult(runOf([first, testFile('a.test.js', tests)]));
    return byTestOrFile.get(tests[0]).usualMs !== undefined;
  };
  for (let run = 0; run < 3; run++) await isSlower(100, 'warmCache');
  expect([await isSlower(900, 'coldCache'), await isSlower(900, 'warmCache')]).toEqual([false, true]);
});

test('runs that finish together are all recorded, and one that is reported again only once', async () => {
  const {consult, runOf, runs, after} = newHistory();
  await after('p');
  const together = [1, 2, 3].map(() => runOf([testFile('a.test.js', [testCase('t', RESULTS.f)])]));
  const [first] = await Promise.all(together.map(consult));
  expect(await consult(together[0])).toEqual(first);
  expect(runs()).toHaveLength(4);
});

test.each([
  ['{"format": "jest-debrief-history", "version": 1, "runs": [', 'truncated'],
  ['{"format": "jest-debrief-history", "version": 1, "runs": [{}], "files": []}', 'runs.0.id is wrong'],
  ['{"format": "jest-debrief-history", "version": 3}', 'is newer than this release reads'],
  ['{"name": "app"}', 'it is not a history file'],
])('%s is named in a warning, and left as it is', async (content, cause) => {
  const {file, consult, runOf, warnings} = newHistory();
  writeFileSync(file, content);
  expect(await consult(runOf([testFile('a.test.js', [])]))).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(`${file}: .*${cause}`)]);
  expect(readFileSync(file, 'utf8')).toBe(content);
});

test('a file of version 1 opens whole', async () => {
  const {file, record} = newHistory();
  copyFileSync(path.join(REPOSITORY, '__tests__/fixtures/history-v1.json'), file);
  const pasts = await record([
    testCase('row', {ancestors: ['cart']}),
    testCase('row', {ancestors: ['cart']}),
    testCase('lucky'),
  ]);
  expect(pasts.map(past => past.strip)).toEqual(['ppp', 'pfp', 'rrp']);
});

import {copyFileSync, readFileSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {totalLoss} from '../../../src/history/RunHistory';
import {newHistory} from '../../support/branchHistory';
import {REPOSITORY} from '../../support/files';

describe('in shallow clones', () => {
  test('a branch is compared with itself and the default branch, and with no other', async () => {
    const {record} = newHistory();
    await record('main@m1', 'p');
    expect((await record('a@a1', 'f')).change).toBe('newFailure');
    expect((await record('b@b1', 'f')).change).toBe('newFailure');
    expect(await record('main@m2', 'p')).toMatchObject({change: null, commits: ['m1', 'm2']});
    expect(await record('a@a2', 'f')).toMatchObject({change: 'stillFailing', since: {commit: 'a1', runs: 2}});
  });

  test("a pull request is compared with its base, if the history has that branch's runs", async () => {
    const {record} = newHistory();
    await record('release@r1', 'f');
    await record('main@m1', 'p');
    expect((await record('a@a1', 'f', {origin: {baseBranch: 'release'}})).commits).toEqual(['r1', 'a1']);
    expect((await record('b@b1', 'f', {origin: {baseBranch: 'other'}})).commits).toEqual(['m1', 'b1']);
  });

  test('a second run of an old commit sees no newer commit, and does not come after one', async () => {
    const {record} = newHistory();
    await record('main@m1', 'f');
    await record('main@m2', 'p');
    expect((await record('main@m1', 'f')).commits).toEqual(['m1', 'm1']);
    expect(await record('main@m3', 'p')).toMatchObject({change: null, lastPassingCommit: 'm2'});
  });

  test("another branch's uncommitted edits are no part of the commit", async () => {
    const {record} = newHistory();
    await record('main@m1', 'p');
    await record('a@m1', 'f', {origin: {clean: false}});
    expect(await record('main@m1', 'p')).toMatchObject({change: null, failures: 0});
    await record('main@m1', 'f', {origin: {clean: false}});
    expect((await record('b@m1', 'p')).change).toBe(null);
  });

  test('a commit that failed has not passed just because uncommitted edits mended it', async () => {
    const {record} = newHistory();
    await record('main@m1', 'f');
    await record('main@m1', 'p', {origin: {clean: false}});
    expect((await record('main@m1', 'f', {origin: {clean: false}})).lastPassingCommit).toBeUndefined();
  });
});

test("a pull request's merge is not compared with later commits of main", async () => {
  const {record} = newHistory();
  await record('main@m1', 'f', {coverage: {'a.js': [5, 'a']}});
  await record('main@m2', 'p', {coverage: {'a.js': [9, 'A']}});
  const merge = {origin: {parents: ['m1', 'a1'], baseBranch: 'main'}, coverage: {'a.js': [5, 'a']}};
  expect(await record('a@merge', 'f', merge)).toMatchObject({
    change: 'stillFailing',
    coverageChanges: {commit: 'm1', files: []},
  });
});

test('a run that is not known to be an ancestor is neither blamed nor called the base', async () => {
  const {record} = newHistory();
  const coverage = {'a.js': [5, 'a']};
  await record('main@m1', 'p', {coverage});
  await record('main@m2', 'f', {coverage});
  const history = await record('main@m9', 'f', {origin: {parents: ['unrecorded']}, coverage});
  expect(history).toMatchObject({
    coverageChanges: undefined,
    lastPassingCommit: undefined,
    lastWithCoverage: undefined,
  });
  expect(history.since).toEqual({runs: 2});
});

test('a commit that is only presumed to be an ancestor makes no test unstable', async () => {
  const {record} = newHistory();
  for (const [commit, result] of Object.entries({m1: 'p', m2: 'f', m3: 'p'})) {
    await record(`main@${commit}`, result);
  }
  expect((await record('a@a2', 'f', {origin: {parents: ['a1']}})).unstable).toBe(false);
});

test('a commit is not blamed once a filtered run has seen the test pass after it', async () => {
  const {record} = newHistory();
  await record('main@m1', 'f');
  await record('main@m2', 'p', {filter: 'a path filter'});
  await record('main@m3', 'f');
  expect((await record('main@m3', 'f')).since).toEqual({commit: 'm3', runs: 2});
});

test('a new title follows only those that differ in a number', async () => {
  const {record} = newHistory();
  await record('main@m1', 'f', {title: 'Windows, build 1'});
  expect((await record('main@m2', 'p', {title: 'Linux, build 2'})).change).toBe(null);
  expect((await record('main@m3', 'p', {title: 'Windows, build 3'})).change).toBe('fixed');
});

test('runs with different titles may differ', async () => {
  const {record} = newHistory();
  await record('main@m1', 'p', {title: 'UTC'});
  expect(await record('main@m1', 'f', {title: 'Tokyo'})).toMatchObject({unstable: false, change: null});
  await record('main@m2', 'p', {title: 'UTC'});
  expect(await record('main@m2', 'f', {title: 'Tokyo'})).toMatchObject({unstable: false, strip: 'ff'});
});

test("busy branches do not push the default branch's runs out", async () => {
  const {record, file} = newHistory(3);
  await record('main@m1', 'p');
  await record('main@m2', 'f');
  for (let i = 0; i < 10; i++) await record(`branch${i % 5}@c${i}`, 'p');
  expect(JSON.parse(readFileSync(file, 'utf8')).runs).toHaveLength(5);
  expect(await record('main@m3', 'f')).toMatchObject({strip: 'pff', since: {commit: 'm2'}});
});

test('tests with equal names are steady in any order, once a run was shuffled', async () => {
  const {record} = newHistory();
  await record('main@m1', 'pfpp');
  await record('main@m1', 'pppf', {seed: 1});
  await record('main@m1', 'fppp', {hasShuffledInput: true});
  const {histories} = await record('main@m1', 'pfpp');
  expect(histories.map(({strip}) => strip)).toEqual(['pppp', 'ffff', 'pppp', 'pppp']);
  const worse = await record('main@m2', 'fpfp', {seed: 2});
  expect(worse.histories.map(({change}) => change)).toEqual(['stillFailing', null, 'newFailure', null]);
});

describe('coverage against the base', () => {
  const BASE = {
    'same.js': [5, 's'],
    'edited.js': [9, 'e'],
    'lost.js': [9, 'l'],
    'unloaded.js': [2, 'u'],
    'gone.js': [9, 'g'],
  };
  const changesIn = ({coverageChanges: {files}}) =>
    files.map(({path, before, after, edited}) => [path, before?.lines.covered, after?.lines.covered, edited]);

  test('lists the files that differ, the largest loss first, and knows which were edited', async () => {
    const {record} = newHistory();
    await record('main@m1', 'p', {coverage: BASE});
    const coverage = {
      'same.js': [5, 'other'],
      'edited.js': [10, 'E'],
      'lost.js': [4, 'l'],
      'unloaded.js': [null, 'u'],
      'new.js': [7, 'n'],
    };
    expect(changesIn(await record('a@a1', 'p', {coverage}))).toEqual([
      ['lost.js', 9, 4, false],
      ['new.js', undefined, 7, true],
      ['unloaded.js', 2, undefined, false],
      ['edited.js', 9, 10, true],
      ['gone.js', 9, undefined, true],
    ]);
  });

  test('a file that was only moved has lost nothing', async () => {
    const {record} = newHistory();
    await record('main@m1', 'p', {coverage: {'old.js': [5, 'text']}});
    const {files} = (await record('main@m2', 'p', {coverage: {'new.js': [5, 'text']}})).coverageChanges;
    expect(files.map(totalLoss)).toEqual([0, 0]);
  });

  test('a filtered run has none, and neither it nor a run with uncommitted edits becomes a base', async () => {
    const {record} = newHistory();
    await record('main@m1', 'p', {coverage: BASE});
    expect((await record('main@m2', 'p', {coverage: BASE, filter: '-t'})).coverageChanges).toBeUndefined();
    await record('main@m3', 'p', {coverage: BASE, origin: {clean: false}});
    expect((await record('main@m4', 'p', {coverage: BASE})).coverageChanges).toEqual({
      commit: 'm1',
      files: [],
    });
    expect((await record('main@m4', 'p', {coverage: BASE})).coverageChanges.commit).toBe('m1');
    expect(
      (await record('main@m4', 'p', {coverage: BASE, origin: {clean: false}})).coverageChanges.commit,
    ).toBe('m4');
  });

  test('only the last few commits of the default branch, and of the others, stay bases', async () => {
    const {record, file} = newHistory();
    for (let run = 0; run < 16; run++) {
      await record(`${run < 8 ? 'main' : 'a'}@c${run}`, 'p', {coverage: BASE});
    }
    expect(JSON.parse(readFileSync(file, 'utf8')).bases.runs).toHaveLength(6 + 4);
    expect((await record('b@b1', 'p', {coverage: BASE})).coverageChanges.commit).toBe('c7');
  });
});

describe('the stored file', () => {
  const fixture = name => path.join(REPOSITORY, '__tests__/fixtures', name);

  test("the runs of version 1 become the default branch's", async () => {
    const {record, file} = newHistory(3);
    copyFileSync(fixture('history-v1.json'), file);
    for (let i = 0; i < 4; i++) await record(`a@a${i}`, 'p');
    const {version, runs, files} = JSON.parse(readFileSync(file, 'utf8'));
    expect([version, runs.length, files[0].testMarks]).toEqual([2, 5, '00--- 0!--- ??--- 000']);
  });

  test('version 2 opens whole', async () => {
    const {record, file} = newHistory();
    copyFileSync(fixture('history-v2.json'), file);
    const [{commit}] = JSON.parse(readFileSync(file, 'utf8')).runs;
    const history = await record('b@b1', 'f', {
      origin: {parents: [commit]},
      coverage: {'lib.js': [1, 'exports.f = () => 1;\n']},
    });
    expect(history.strip).toBe('pf');
    expect(history.coverageChanges.files).toMatchObject([
      {path: 'lib.js', before: {lines: {pct: 100}}, edited: false},
    ]);
  });

  test('damaged coverage records are refused', async () => {
    const {record, file, warnings} = newHistory();
    writeFileSync(file, readFileSync(fixture('history-v2.json'), 'utf8').replace('#', ' '));
    await record('b@b1', 'f');
    expect(warnings).toEqual([expect.stringContaining('its coverage records do not fit its paths')]);
  });
});

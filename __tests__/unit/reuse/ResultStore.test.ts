import {cpSync, readdirSync, statSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {Checkout} from '../../../src/reuse/Checkout';
import {findEntry} from '../../../src/reuse/findEntry';
import {InputChecker} from '../../../src/reuse/InputChecker';
import {pruneStore} from '../../../src/reuse/pruneStore';
import {ResultStore} from '../../../src/reuse/ResultStore';
import {temporaryFolder} from '../../support/files';
import {filesIn} from '../../support/runnerProject';

const DAY_MS = 24 * 60 * 60 * 1000;
const NOBODY = {parts: [], rest: []};

/** A state is the value of a variable, and then that of a setting. */
const inputsOf = ([code, setting = '1']) => [
  {kind: 'variable', name: 'code', fingerprint: code},
  {kind: 'setting', name: 'setting', fingerprint: setting},
];

function newStore(folder = temporaryFolder()) {
  const store = new ResultStore(folder, new Checkout('/root'));
  let runs = 0;
  const add = (outcome, state, more) =>
    store.add('key', {
      outcome,
      ranAt: Date.now(),
      runStart: runs++,
      hasCoverage: false,
      // What all observed runs have in common is always a part of its own.
      inputs: state ? {parts: [store.shared.put([])], rest: inputsOf(state)} : NOBODY,
      shared: [store.shared.put(`result ${state}`)],
      beside: NOBODY,
      after: NOBODY,
      isIncomplete: !state,
      ...more,
    });
  const find = state => {
    const checker = new InputChecker(
      ({name}) => inputsOf(state).find(input => input.name === name).fingerprint,
    );
    return findEntry(store, checker, {key: 'key', hasCoverage: false}).is;
  };
  return {folder, store, add, find};
}

test.each([
  ['', 'a', 'unknown'],
  ['passed:a', 'a', 'passed'],
  ['passed:a', 'b', 'changed'],
  ['passed:a', 'a2', 'changed'],
  ['passed:a passed:b', 'a', 'passed'],
  ['passed:a failed:b', 'a', 'passed'],
  ['passed:a failed:a', 'a', 'failed'],
  ['passed:a failed:a2', 'a', 'failed'],
  ['passed:a failed:a passed:b', 'a', 'failed'],
  ['failed:a passed:a', 'a', 'passed'],
  ['passed:a refused:a', 'a', 'refused'],
  ['passed:a failed:', 'a', 'failed'],
  ['passed:a failed: passed:b', 'a', 'changed'],
  ['failed: failed:b', 'a', 'failed'],
  ['failed:a refused:', 'a', 'failed'],
  ['passed:a refused: failed:b', 'a', 'changed'],
])('after the runs "%s", the state %s has %s', (runs, state, finding) => {
  const {add, find} = newStore();
  for (const run of runs.split(' ').filter(Boolean)) add(...run.split(':'));
  expect(find(state)).toBe(finding);
});

test('a later entry counts even if its clock is behind', () => {
  const {add, find} = newStore();
  add('passed', 'a', {ranAt: Date.now() + DAY_MS});
  add('failed', 'a');
  expect(find('a')).toBe('failed');
});

test('a damaged entry may have been a failure, so no earlier pass counts', () => {
  const {folder, add, find} = newStore();
  add('passed', 'a');
  add('failed', 'a');
  writeFileSync(filesIn(path.join(folder, 'runs')).sort().at(-1), '{}');
  expect(find('a')).toBe('damaged');
});

test('lists of inputs share most of their parts, and hold in another checkout', () => {
  const {folder, store} = newStore();
  const inputs = Array.from({length: 3000}, (_, i) => ({
    kind: 'content',
    path: path.resolve(`/root/src/${i}.js`),
    fingerprint: 'a',
  }));
  const first = store.inputs.put(inputs);
  const second = store.inputs.put(inputs.toSpliced(1500, 1).reverse());
  expect(first.parts.length).toBeGreaterThan(10);
  expect(second.parts.filter(name => !first.parts.includes(name)).length).toBeLessThanOrEqual(1);
  const elsewhere = new ResultStore(folder, new Checkout('/elsewhere'));
  const list = elsewhere.shared.get(store.shared.put(first));
  expect(
    elsewhere.inputs
      .get(list)
      .flat()
      .map(input => input.path)
      .sort(),
  ).toEqual(inputs.map(input => input.path.replace('root', 'elsewhere')).sort());
});

test.each([
  ['content', '/a/b/data', ['/a/b/data', '/w/x/y/z/data']],
  ['content', '/a/node_modules/p/index.js', ['/a/node_modules/p/index.js']],
  ['absentFile', '/', ['/', '/', '/w', '/w/x']],
  ['entry', '/a', []],
])('the %s of %s, seen from /a/b/app, is checked from /w/x/y/z/app at %j', (kind, given, places) => {
  const folder = temporaryFolder();
  const [first, second] = ['/a/b/app', '/w/x/y/z/app'].map(
    root => new ResultStore(folder, new Checkout(root)),
  );
  const list = second.shared.get(first.shared.put(first.inputs.put([{kind, path: given, fingerprint: 'a'}])));
  expect(
    second.inputs
      .get(list)
      .flat()
      .map(input => input.path)
      .sort(),
  ).toEqual(places);
});

describe('pruning', () => {
  const bytesIn = folder => filesIn(folder).reduce((sum, file) => sum + statSync(file).size, 0);
  const findAfterPruning = (folder, states) => {
    const {store, find} = newStore(folder);
    pruneStore(store, DAY_MS);
    return [...states].map(find);
  };

  test('keeps the last ten runs, and removes what none of them needs', () => {
    const {folder, store, add} = newStore(temporaryFolder({'project-1/index': 'from version 0.4.0'}));
    const common = store.shared.put('large'.repeat(1000));
    for (const state of 'abcdefghijkl') add('passed', state, {shared: [store.shared.put(state), common]});
    expect(findAfterPruning(folder, 'bcl')).toEqual(['changed', 'passed', 'passed']);
    expect(readdirSync(path.join(folder, 'shared'))).toHaveLength(12);
    expect(readdirSync(folder)).not.toContain('project-1');
  });

  test('keeps the store under three times its first size, also when stores are joined', () => {
    const joined = temporaryFolder();
    let firstBytes;
    for (const [age, state] of [...'abcdefghijkl'].entries()) {
      const {folder, store, add} = newStore();
      add('passed', state, {ranAt: Date.now() - 100 + age, shared: [store.shared.put(state.repeat(5000))]});
      pruneStore(store, DAY_MS);
      firstBytes ??= bytesIn(folder);
      cpSync(folder, joined, {recursive: true});
      expect(findAfterPruning(joined, state)).toEqual(['passed']);
      expect(bytesIn(joined)).toBeLessThan(3 * firstBytes);
    }
    expect(findAfterPruning(joined, 'jk')).toEqual(['changed', 'passed']);
  });

  test('keeps a large pass with coverage behind small ones without', () => {
    const {folder, store, add} = newStore();
    const large = store.shared.put('large'.repeat(10_000));
    add('passed', 'a', {hasCoverage: true, shared: [large]});
    add('passed', 'b');
    expect(findAfterPruning(folder, 'ab')).toEqual(['passed', 'passed']);
  });

  test('keeps a damaged last entry, which may have been a failure', () => {
    const {folder, add} = newStore();
    add('passed', 'a');
    add('failed', 'a');
    writeFileSync(filesIn(path.join(folder, 'runs')).sort().at(-1), '{}');
    expect(findAfterPruning(folder, 'a')).toEqual(['damaged']);
  });

  test('keeps only the newest run with the same inputs', () => {
    const {folder, add} = newStore();
    for (const outcome of ['passed', 'passed', 'failed']) add(outcome, 'a');
    expect(findAfterPruning(folder, 'a')).toEqual(['failed']);
    expect(filesIn(path.join(folder, 'runs'))).toHaveLength(1);
  });

  test('keeps a failure for which there is no room, as a join may bring back the pass before it', () => {
    const {folder, store, add} = newStore();
    const large = state => ({shared: [store.shared.put(state.repeat(5000))]});
    add('passed', 'a', large('a'));
    const older = temporaryFolder();
    cpSync(folder, older, {recursive: true});
    add('failed', 'a');
    for (const state of 'bcd') add('passed', state, large(state));
    pruneStore(store, DAY_MS);
    cpSync(older, folder, {recursive: true});
    expect(newStore(folder).find('a')).toBe('failed');
  });

  test('removes an entry after a week', () => {
    const {folder, add} = newStore();
    add('passed', 'a', {ranAt: Date.now() - 8 * DAY_MS});
    expect(findAfterPruning(folder, 'a')).toEqual(['unknown']);
    expect(filesIn(path.join(folder, 'runs'))).toEqual([]);
  });
});

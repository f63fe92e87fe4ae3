import {readdirSync, utimesSync, writeFileSync} from 'node:fs';
import path from 'node:path';
import {findEntry} from '../../../src/reuse/findEntry';
import {InputChecker} from '../../../src/reuse/InputChecker';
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
  const store = new ResultStore(folder, '/root');
  const add = (outcome, state, more) =>
    store.add('key', {
      outcome,
      ranAt: Date.now(),
      hasCoverage: false,
      inputs: store.inputs.put(state ? inputsOf(state) : []),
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

test('lists of inputs share most of their parts, and name no absolute path', () => {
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
  const elsewhere = new ResultStore(folder, '/elsewhere').inputs.get(first).flat();
  expect(elsewhere.map(input => input.path).sort()).toEqual(
    inputs.map(input => input.path.replace('root', 'elsewhere')).sort(),
  );
});

test('only the last ten runs are kept, and pruning removes what none of them needs', () => {
  const {folder, store, add, find} = newStore(temporaryFolder({'project-1/index': 'from version 0.4.0'}));
  for (const state of 'abcdefghijkl') add('passed', state);
  for (const file of filesIn(folder)) utimesSync(file, 1, 1);
  store.prune();
  expect([...'bcl'].map(find)).toEqual(['changed', 'passed', 'passed']);
  expect(readdirSync(path.join(folder, 'shared'))).toHaveLength(10);
  expect(readdirSync(folder)).not.toContain('project-1');
});

test('the entries of a test file go after a week without a run', () => {
  const {folder, store, add, find} = newStore();
  add('passed', 'a', {ranAt: Date.now() - 8 * DAY_MS});
  utimesSync(path.dirname(filesIn(path.join(folder, 'runs'))[0]), 1, 1);
  store.prune();
  expect(find('a')).toBe('unknown');
});

import {readFileSync} from 'node:fs';
import path from 'node:path';
import {inspect} from 'node:util';
import {READ_BY_NODE, variableFingerprint} from '../../../src/reuse/variables';
import {watchedArguments, watchedVariables} from '../../../src/reuse/watch/watchVariables';
import {REPOSITORY} from '../../support/files';

const LISTING = '(listing)';

test.each([
  [env => env.A, ['A']],
  [env => env.MISSING, ['MISSING']],
  [env => 'A' in env, ['A']],
  [env => Object.hasOwn(env, 'A'), ['A']],
  [env => Object.keys(env), [LISTING]],
  [env => [Object.keys(env), Object.hasOwn(env, 'B')], [LISTING, 'B']],
  [env => ({...env}), [LISTING, 'A', 'B']],
  [env => Object.prototype.toString.call(env), []],
  [env => inspect(env).includes("B: '2'"), ['(inspection)']],
  [env => (env.C = 'written'), []],
])('%s is heard as %j, and gives what it would without the watch', (use, expected) => {
  const heard = [];
  const listener = {
    onRead: name => heard.push(name),
    onListing: () => heard.push(LISTING) > 0,
    onInspection: () => heard.push('(inspection)'),
  };
  const [real, plain] = [
    {A: '1', B: '2'},
    {A: '1', B: '2'},
  ];
  expect([use(watchedVariables(real, listener)), {...real}]).toEqual([use(plain), plain]);
  expect(heard).toEqual(expected);
});

test('any look into the arguments is heard', () => {
  const onRead = jest.fn();
  const argv = watchedArguments(['node', '--flag'], onRead);
  expect([Array.isArray(argv), onRead.mock.calls.length]).toEqual([true, 0]);
  expect(argv.slice(1)).toEqual(['--flag']);
  expect(onRead).toHaveBeenCalled();
});

test.each([
  ['variable', 'A', {A: '1'}, {A: '2'}, false],
  ['variable', 'A', {}, {A: ''}, false],
  ['variable', 'A', {A: '1'}, {A: '1', B: '2'}, true],
  ['variableNames', '', {A: '1'}, {A: '2'}, true],
  ['variableNames', '', {A: '1'}, {A: '1', B: '2'}, false],
  ['variableNames', '', {A: '1'}, {A: '1', NOISE_1: '', JEST_WORKER_ID: '1'}, true],
  ['variableNames', 'DEBUG_', {}, {B: '2'}, true],
  ['variableNames', 'DEBUG_', {}, {debug_depth: '2'}, false],
])('that the %s "%s" is the same in %j and %j is %s', (kind, name, one, two, isSame) => {
  const [first, second] = [one, two].map(env => variableFingerprint({kind, name}, env, ['NOISE_*']));
  expect(first === second).toBe(isSame);
});

test('the manual lists the variables that always count', () => {
  const manual = readFileSync(path.join(REPOSITORY, 'docs/reference/runner.md'), 'utf8');
  const [paragraph] = /so they always count.*?\n\n/s.exec(manual);
  expect(paragraph.match(/(?<=`)\w+(?=`)/g)).toEqual(READ_BY_NODE);
});

test('watched arguments can be frozen', () => {
  const watched = Object.freeze(watchedArguments(['node'], () => undefined));
  expect([watched instanceof Array, watched.map(String)]).toEqual([true, ['node']]);
});

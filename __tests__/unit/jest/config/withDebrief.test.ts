import {withDebrief} from '../../../../src/config';

const SETUP = 'jest-debrief/setup';
const ALL = {reuse: true, historyFile: 'history.json'};

function frozen(value) {
  Object.values(value).forEach(member => typeof member === 'object' && frozen(member));
  return Object.freeze(value);
}

test('it adds the runner and the sequencer only with their options', () => {
  expect(withDebrief({preset: 'ts-jest'}, {slowThreshold: 300})).toEqual({
    preset: 'ts-jest',
    reporters: ['default', ['jest-debrief', {slowThreshold: 300}]],
    setupFilesAfterEnv: [SETUP],
  });
  expect(withDebrief({}, ALL)).toMatchObject({
    runner: 'jest-debrief/runner',
    testSequencer: 'jest-debrief/sequencer',
  });
  const auditing = withDebrief({}, {reuse: false, historyFile: false});
  expect([auditing.runner, auditing.testSequencer]).toEqual(['jest-debrief/runner', undefined]);
});

test("it keeps the user's own lines, and changes no argument", () => {
  const own = {
    reporters: ['jest-junit'],
    setupFilesAfterEnv: ['./own.js'],
    runner: 'own',
    testSequencer: './order.js',
  };
  expect(withDebrief(frozen(own), frozen(ALL))).toEqual({
    ...own,
    reporters: ['jest-junit', ['jest-debrief', ALL]],
    setupFilesAfterEnv: [SETUP, './own.js'],
  });
});

test('it takes up lines that are there, so applying it twice changes nothing more', () => {
  const byHand = {
    reporters: [['jest-debrief', {title: 'a', reuse: true}], 'default'],
    setupFilesAfterEnv: ['./own.js', SETUP],
  };
  expect(withDebrief(byHand, {title: 'b'})).toEqual({
    ...byHand,
    reporters: [['jest-debrief', {title: 'b', reuse: true}], 'default'],
    runner: 'jest-debrief/runner',
  });
  const once = withDebrief({projects: ['packages/*', {displayName: 'a'}]}, ALL);
  expect([withDebrief(once, ALL), withDebrief(once)]).toEqual([once, once]);
});

test('an inline project gets the lines of a project, and loses those of a whole run', () => {
  const projects = [
    'packages/*',
    {runner: 'own'},
    withDebrief({displayName: 'a'}, {historyFile: 'own.json'}),
  ];
  expect(withDebrief({projects}, ALL).projects).toEqual([
    'packages/*',
    {runner: 'own', setupFilesAfterEnv: [SETUP]},
    {displayName: 'a', runner: 'jest-debrief/runner', setupFilesAfterEnv: [SETUP]},
  ]);
});

test('it takes a function or a promise', async () => {
  const config = {bail: 1};
  const results = [
    withDebrief(() => config, ALL)(),
    withDebrief(async () => config, ALL)(),
    withDebrief(Promise.resolve(config), ALL),
  ];
  expect(await Promise.all(results)).toEqual(results.map(() => withDebrief(config, ALL)));
});

test.each([
  [
    ['jest.config.js'],
    'configuration must be an object, or a function or promise of one, but is "jest.config.js"',
  ],
  [[{}, true], 'the second argument must be an object'],
  [[{setupFilesAfterEnv: './own.js'}], 'setupFilesAfterEnv must be an array'],
])('it refuses %j', (args, message) => {
  expect(() => withDebrief(...args)).toThrow(message);
});

import {createProject} from './project';

export const SETUP = {setupFilesAfterEnv: ['jest-debrief/setup']};

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

export const projectWithSetup = (files, {config = {}, options = {}, jestBin = undefined} = {}) =>
  createProject(files, {
    jestBin,
    options: {jsonFile: 'report.json', summary: false, ...options},
    config: {testEnvironment: 'node', ...SETUP, ...config},
  });

/** `pick` of the file and of each test, by title. Owners for which it gives an empty list are left out. */
function byOwner(file, pick) {
  const owners = [
    ['(file)', file],
    ...file.tests.map(test => [[...test.ancestors, test.title].join(' '), test]),
  ];
  return owners.map(([name, owner]) => [name, pick(owner)]).filter(([, picked]) => picked.length > 0);
}

export const fileIn = (report, path) => report.testFiles.find(file => file.path === path);
/** Without the entries that a test only shows because it was running meanwhile. */
export const logsOf = file =>
  byOwner(file, ({logs}) => logs.filter(log => !log.beganIn).map(log => log.message));
export const attachedNamesOf = file => byOwner(file, ({attachments}) => attachments.map(({name}) => name));

/** Jest's own output, without what differs from run to run. */
export const withoutTimes = text =>
  text.replace(/ \([\d.]+ ?m?s\)/g, '').replace(/^(Time:|\(node:\d+\)).*$/gm, '');

export const LOGGING = `jest.retryTimes && jest.retryTimes(1);
console.log('loading');
let release, wake, attempt = 0;
const released = new Promise(resolve => (release = resolve));
beforeAll(() => { console.info('before all'); released.then(() => console.log('started by beforeAll')); });
afterAll(() => console.info('after all'));
describe('hooks', () => {
  beforeEach(async () => { await null; console.debug('before'); });
  afterEach(() => console.warn('after'));
  test('twin', () => console.log('first %s', 'twin'));
  test('twin', done => { setTimeout(() => { console.error('second twin'); done(); }); });
});
test('leaves work behind', () => { new Promise(resolve => (wake = resolve)).then(() => console.log('late')); });
test('is running meanwhile', async () => { wake(); release(); await new Promise(resolve => setTimeout(resolve)); });
test.skip('skipped', () => console.log('never'));
test('retried', () => { console.log('attempt ' + ++attempt); expect(attempt).toBe(2); });
test('spies', () => {
  const spy = jest.spyOn(console, 'log').mockImplementation(() => {});
  console.log('swallowed');
  expect(spy.mock.calls).toEqual([['swallowed']]);
  spy.mockRestore();
  console.log('restored');
});
`;

/** From Jest 30.5, a late log is known to come from the test that has ended. Before, it goes to the running test. */
export const logsByTest = ({knowsLateLogs = true} = {}) => [
  ['(file)', ['loading', 'before all', 'after all']],
  ['hooks twin', ['before', 'first twin', 'after']],
  ['hooks twin', ['before', 'second twin', 'after']],
  ...(knowsLateLogs
    ? [
        ['leaves work behind', ['late']],
        ['is running meanwhile', ['started by beforeAll']],
      ]
    : [['is running meanwhile', ['late', 'started by beforeAll']]]),
  ['retried', ['attempt 1', 'attempt 2']],
  ['spies', ['restored']],
];

export const LOGS_BY_TEST = logsByTest();

/** Neither test can end before the other has logged. */
export const CONCURRENT = `const arrive = {};
const arrived = {a: new Promise(resolve => (arrive.a = resolve)), b: new Promise(resolve => (arrive.b = resolve))};
for (const [name, other] of ['ab', 'ba']) {
  test.concurrent(name, async () => {
    console.log(name + 1);
    arrive[name]();
    await arrived[other];
    await new Promise(resolve => setTimeout(resolve));
    console.log(name + 2);
  });
}
afterAll(() => console.log('end'));
`;

export const CONCURRENT_LOGS = [
  ['(file)', ['end']],
  ['a', ['a1', 'a2']],
  ['b', ['b1', 'b2']],
];

/** Extends the environment that the running Jest has. */
export const SCREENSHOT_ENVIRONMENT = `const {attach} = require('jest-debrief/setup');
const loaded = require.main.require('jest-environment-node');
module.exports = class extends (loaded.default || loaded) {
  async setup() { await super.setup(); attach('setup', ''); }
  async handleTestEvent({name, test}) {
    await null;
    if (['test_start', 'test_fn_failure'].includes(name) || (name === 'test_done' && test.errors.length > 0)) attach(name, '');
  }
  async teardown() { attach('teardown', ''); await super.teardown(); }
};`;

export const SCREENSHOTS = [
  ['(file)', ['setup', 'teardown']],
  ['passes', ['test_start']],
  ['fails', ['test_start', 'test_fn_failure', 'test_done']],
];

// Test files that notice what a setup file or a reporter does around them. The `observe` calls write what they see to
// snapshots, so that two runs can be compared.

const OBSERVE = `const observe = (title, look) => test(title, async () => expect(await look()).toMatchSnapshot());
const names = object => Reflect.ownKeys(object).map(String).sort();
const describeFunction = f => [f.name, f.length, String(f), names(f)];
const describeMembers = object =>
  Reflect.ownKeys(object).map(key => {
    const {value, ...flags} = Object.getOwnPropertyDescriptor(object, key);
    return [String(key), typeof value === 'function' ? describeFunction(value) : typeof value, flags.enumerable];
  });
const {fee} = require('./src/fee');
`;

const SURROUNDINGS = `${OBSERVE}
observe('globals', () => names(globalThis));
observe('console', () => {
  console.log('a log', {with: 'an object'});
  return [describeMembers(console), describeMembers(Object.getPrototypeOf(console)), names(require('console'))];
});
observe('prototypes', () =>
  [Object, Array, Function, Promise, Error, Map, String].map(type => [names(type), names(type.prototype)]));
observe('stack', () => [Error.stackTraceLimit, fee(1).stack.split('\\n').map(line => line.replace(/:\\d+:\\d+/, ''))]);
observe('environment variables', () => [
  Object.keys(process.env).sort(),
  require('child_process').execSync('env', {encoding: 'utf8'}).match(/^\\w+/gm).sort(),
]);
// Like any setup file, ours is itself in the registry.
observe('module registry', () => Object.keys(require.cache).filter(file => !file.endsWith('/dist/setup.js')));
observe('listeners', () => process.eventNames().map(name => [String(name), process.listenerCount(name)]));
observe('timers and open handles', async () => {
  await new Promise(resolve => setTimeout(resolve, 50));
  const kinds = () => process.getActiveResourcesInfo().filter(kind => kind !== 'Timeout').sort();
  const before = kinds();
  console.log('a log');
  return [before, kinds()];
});
observe('coverage counters', () => Object.values(globalThis.__coverage__ || {}).map(entry => entry.s instanceof Object));
`;

const PROMISES = `${OBSERVE}
const {AsyncLocalStorage} = require('async_hooks');
test('promises as values', () => expect({ready: Promise.resolve()}).toEqual({ready: Promise.resolve()}));
observe('the members of a promise', () => names(Promise.resolve()));
describe("the user's own AsyncLocalStorage", () => {
  const storage = new AsyncLocalStorage();
  beforeAll(() => storage.enterWith('store'));
  afterAll(() => storage.disable());
  observe('entered in beforeAll', () => storage.getStore());
  observe('across an await', () => storage.run('inner', async () => (await null, storage.getStore())));
});
`;

const CONCURRENT = `for (const name of ['a', 'b']) {
  test.concurrent(name, async () => {
    console.log(name);
    await new Promise(resolve => setTimeout(resolve, 5));
    expect(name).toBe('a');
  });
}
`;

const MOCKS = `${OBSERVE}
observe('fake timers', () => {
  jest.useFakeTimers();
  setTimeout(() => console.log('an hour on'), 3600000);
  console.log('now');
  const count = jest.getTimerCount();
  jest.runAllTimers();
  jest.useRealTimers();
  return count;
});
observe('spies on console', () => {
  const {log} = console;
  const spies = ['log', 'error'].map(name => jest.spyOn(console, name));
  console.log('one', 2);
  console.table([1]);
  const calls = spies.map(spy => [...spy.mock.calls]);
  spies.forEach(spy => spy.mockRestore());
  return [calls, console.log === log];
});
observe('what a log calls', () => {
  const calls = [];
  const note = name => () => (calls.push(name), name);
  const value = {toString: note('toString'), toJSON: note('toJSON'), [Symbol.for('nodejs.util.inspect.custom')]: note('inspect')};
  console.log('%s %j', value, value, value);
  return calls;
});
observe('spies on what we might use', () => {
  const spies = [[JSON, 'parse'], [JSON, 'stringify'], [Date, 'now'], [Math, 'random'], [Error, 'captureStackTrace']]
    .map(([owner, name]) => jest.spyOn(owner, name));
  console.log('text');
  require('./src/late');
  const counts = spies.map(spy => spy.mock.calls.length);
  spies.forEach(spy => spy.mockRestore());
  return counts;
});
observe("spies on Node's modules, while Node's own console logs", () => {
  const {console: jests} = global;
  const {logFromOtherFile} = require('./src/logger');
  const spies = [[require('fs'), 'readFileSync'], [require('fs'), 'existsSync'], [require('path'), 'resolve']]
    .map(([owner, name]) => jest.spyOn(owner, name));
  // Unless it is silent, Jest's own console reads source maps through these.
  if (jests.constructor.name !== 'NullConsole') global.console = require('console');
  logFromOtherFile();
  global.console = jests;
  const counts = spies.map(spy => spy.mock.calls.length);
  spies.forEach(spy => spy.mockRestore());
  return counts;
});
observe('resetModules and isolateModules', () => {
  jest.resetModules();
  const again = require('./src/fee');
  let isolated;
  jest.isolateModules(() => { isolated = require('./src/fee'); });
  return [again.fee === fee, isolated === again, require('./src/fee') === again];
});
test('fails', () => expect(fee(1).amount).toBe(0));
test.skip('skipped', () => {});
`;

const AUTOMOCK = `jest.enableAutomock();
const {fee} = require('./src/fee');
test('automock', () => { console.log('text'); expect([jest.isMockFunction(fee), fee(1)]).toMatchSnapshot(); });
`;

const IN_JSDOM = `/** @jest-environment jsdom */\n`;

export const sensitiveTests = () => ({
  'src/fee.js': 'exports.fee = amount => ({amount: amount > 0 ? amount + 1 : 0, stack: new Error().stack});',
  'src/logger.js': "exports.logFromOtherFile = () => console.log('text');",
  'src/late.js': 'module.exports = 1;',
  'surroundings.test.js': SURROUNDINGS,
  'promises.test.js': PROMISES,
  'concurrent.test.js': CONCURRENT,
  'mocks.test.js': MOCKS,
  'automock.test.js': AUTOMOCK,
  'jsdom-surroundings.test.js': IN_JSDOM + SURROUNDINGS,
  'jsdom-mocks.test.js': IN_JSDOM + MOCKS,
  'broken.test.js': "console.log('loading'); throw new Error('at load');",
});

export const sensitiveEsModuleTests = () => ({
  'package.json': {type: 'module'},
  'src/fee.js': 'export const fee = amount => (amount > 0 ? amount + 1 : 0);',
  'modules.test.js': `import {fee} from './src/fee.js';
test('globals', () => expect(Reflect.ownKeys(globalThis).map(String).sort()).toMatchSnapshot());
test('promises as values', () => expect({ready: Promise.resolve()}).toEqual({ready: Promise.resolve()}));
test('import()', async () => { console.log('text'); expect((await import('./src/fee.js')).fee).toBe(fee); });
test('fails', () => expect(fee(1)).toBe(0));`,
});

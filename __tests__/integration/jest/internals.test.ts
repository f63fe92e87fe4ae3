import {matrix} from '../../support/longTests';
import {createPlainProject} from '../../support/project';
import {SETUP} from '../../support/setupSamples';

const FILES = {
  'a.test.js': "test('a', () => { console.log(require('./one')); });",
  'b.test.js': "test('b', () => console.log('text'));",
  'one.js': 'exports.a = 1;',
};

// Each case stands for a later Jest that has dropped something. It hides a member from our code, and not from Jest's.
const HIDING = `const isOurs = () => /[\\\\/]dist[\\\\/]/.test(new Error().stack.split('\\n')[3]);
function hide(owner, name) {
  let value = owner[name];
  Object.defineProperty(owner, name, {configurable: true, get: () => (isOurs() ? undefined : value), set: to => (value = to)});
}
function before(owner, name, listener) {
  const original = owner[name];
  owner[name] = function (...args) { listener(this, ...args); return original.apply(this, args); };
}
const inRuntime = listener => before(Runtime.prototype, 'requireActual', listener);
${Object.entries({
  Runtime: ['jest-runtime', 'default'],
  SearchSource: ['@jest/core', 'SearchSource'],
  CoverageReporter: ['@jest/reporters', 'CoverageReporter'],
  DefaultReporter: ['@jest/reporters', 'DefaultReporter'],
  BufferedConsole: ['@jest/console', 'BufferedConsole'],
  CustomConsole: ['@jest/console', 'CustomConsole'],
})
  .map(
    ([name, [from, exported]]) =>
      `const ${name} = require(${JSON.stringify(require.resolve(from))}).${exported};`,
  )
  .join('\n')}`;

matrix(
  [
    [
      'SearchSource.isTestFilePath',
      "hide(SearchSource.prototype, 'isTestFilePath')",
      "Only Jest's flags were used",
    ],
    [
      'CoverageReporter._checkThreshold',
      "hide(CoverageReporter.prototype, '_checkThreshold')",
      'will have no coverage',
    ],
    [
      'Runtime.getAllCoverageInfoCopy',
      "hide(Runtime.prototype, 'getAllCoverageInfoCopy')",
      'fastCoverage is off',
    ],
    [
      'Runtime._scriptTransformer',
      "inRuntime(runtime => hide(runtime, 'transformCache'))",
      'Transforms are not timed',
      {fastCoverage: false},
    ],
    [
      'Runtime._loadModule',
      "inRuntime(runtime => hide(runtime, 'cjsLoader'))",
      'profileImports is off',
      {profileImports: true},
    ],
    ['package @jest/console', "hide(BufferedConsole, 'write')", 'Logs are not kept by test'],
    ['CustomConsole._log', "hide(CustomConsole.prototype, '_log')", 'Logs are not kept by test'],
    [
      'state of jest-circus',
      `const {getOwnPropertySymbols: list} = Object;
     Object.getOwnPropertySymbols = owner => (isOurs() ? list(owner).filter(key => key.description !== 'JEST_STATE_SYMBOL') : list(owner))`,
      'kept by file',
    ],
    [
      'state of expect',
      "inRuntime(({_environment}) => { const matchers = _environment.global[Symbol.for('$$jest-matchers-object')]; if (matchers) hide(matchers, 'state'); })",
      'kept by file',
    ],
    [
      'Context.hasteFS',
      "before(DefaultReporter.prototype, 'onTestStart', (_, {context}) => hide(context, 'hasteFS'))",
      'Files that hang are not named',
    ],
    [
      'ProjectConfig.id',
      "before(DefaultReporter.prototype, 'onTestStart', (_, {context}) => hide((context.config = {...context.config}), 'id'))",
      "each other's logs",
    ],
    [
      'stack that shows who started the run',
      'const {captureStackTrace: capture} = Error; Error.captureStackTrace = (...args) => (args[1]?.name === "onRunStart" ? undefined : capture(...args))',
      'cannot show a failure after the tests',
    ],
  ].map(([member, hiding, warning, options = {}]) => ({member, hiding, warning, options})),
)(
  'without the $member, the run passes and says once what is off',
  async ({member, hiding, warning, options}) => {
    const project = createPlainProject(
      {...FILES, 'hide.js': `${HIDING}\n${hiding};\nmodule.exports = () => {};`},
      {options: {fastCoverage: true, ...options}, config: {...SETUP, globalSetup: './hide.js'}},
    );
    const {status, stdout} = await project.jest(['--coverage', '--runInBand', '--silent']);
    expect([status, stdout.match(/^Warning: .*/gm)]).toEqual([0, [expect.stringContaining(warning)]]);
    expect(stdout).toMatch(new RegExp(`Lines: 100% \\(1/1\\).*has no ${member}.*Result: PASSED`, 's'));
  },
);

test('without Runtime._environment, the setup file does not start, and the run says so once', async () => {
  const project = createPlainProject(
    {
      ...FILES,
      'hide.js': `${HIDING}\ninRuntime(runtime => hide(runtime, '_environment'));\nmodule.exports = () => {};`,
    },
    {config: {...SETUP, globalSetup: './hide.js'}},
  );
  const {status, stdout} = await project.jest(['--runInBand']);
  expect([status, stdout.match(/^Warning: .*/gm)]).toEqual([
    0,
    [expect.stringContaining('it did not start')],
  ]);
});

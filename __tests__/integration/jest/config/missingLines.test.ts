import {rmSync} from 'node:fs';
import path from 'node:path';
import {longTest, matrix} from '../../../support/longTests';
import {createPlainProject} from '../../../support/project';
import {BY_NAME, NO_CODE_CACHE} from '../../../support/runnerProject';

const PASSES = "test('t', () => {});";
const SETUP_LINE = "setupFilesAfterEnv: ['jest-debrief/setup']";
const RUNNER_LINE = "runner: 'jest-debrief/runner'";
const call = (config, options) =>
  `withDebrief({transform: {}, ...${config}}, {jsonFile: 'out.json', ...${options}})`;
const commonJs = (...args) =>
  `const {withDebrief} = require('jest-debrief/config'); module.exports = ${call(...args)};`;

function projectWith(files) {
  const project = createPlainProject({'a/a.test.js': PASSES, 'b/b.test.js': PASSES, ...files});
  rmSync(path.join(project.dir, 'jest.config.json'));
  // That is where Jest's default cache is.
  const env = {...NO_CODE_CACHE, TMPDIR: path.dirname(project.dir)};
  return async () => ({...(await project.jest(['--runInBand'], {env})), ...project.json('out.json')});
}

matrix([
  [
    'jest.config.js',
    commonJs("{projects: ['a', 'b'].map(name => ({rootDir: `<rootDir>/${name}`}))}", '{reuse: true}'),
  ],
  [
    'jest.config.mjs',
    `import {withDebrief} from 'jest-debrief/config'; export default ${call('{}', '{reuse: true}')};`,
  ],
  [
    'jest.config.cjs',
    commonJs('{}', '{reuse: true}').replace('({transform: {}, ...{}}', '(async () => ({})'),
  ],
])('one call in %s sets everything up', async (name, text) => {
  const run = projectWith({[name]: text});
  await run();
  expect(await run()).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('Warning'),
    counts: {reusedSuites: 2},
    openHandles: [],
    warnings: [],
  });
});

test('a project that is given by its path is named, with the lines that it lacks', async () => {
  const run = projectWith({
    'jest.config.js': commonJs("{projects: ['<rootDir>/a', '<rootDir>/b']}", '{reuse: true}'),
    'a/jest.config.js': `module.exports = {${SETUP_LINE}, ${RUNNER_LINE}};`,
    'b/jest.config.js': 'module.exports = {};',
  });
  expect((await run()).warnings).toEqual([expect.stringMatching(/configuration\. In b, add [^.]*\.$/)]);
  expect((await run()).warnings[0]).toContain(`add ${SETUP_LINE}, ${RUNNER_LINE}.`);
});

longTest("the user's own runner and sequencer stay, and the summary says what that keeps off", async () => {
  const run = projectWith({
    ...BY_NAME.files,
    'own.js': `module.exports = require(${JSON.stringify(require.resolve('jest-runner'))}).default;`,
    'jest.config.js': commonJs(
      "{runner: './own.js', testSequencer: './byName.js'}",
      "{reuse: true, historyFile: 'h.json'}",
    ),
  });
  expect((await run()).warnings).toEqual([
    expect.stringMatching(/^Nothing is reused, because .* testSequencer of its own\.$/),
  ]);
});

longTest('a runner or a cacheDirectory beside projects gets one warning, whose remedy works', async () => {
  const configWith = lines => ({
    'jest.config.js': `module.exports = {${RUNNER_LINE}, cacheDirectory: '<rootDir>/.cache',
      reporters: [['jest-debrief', {jsonFile: 'out.json'}]], projects: [{rootDir: '<rootDir>/a', ${lines}}, {rootDir: '<rootDir>/b', ${lines}}]};`,
  });
  const {warnings} = await projectWith(configWith(''))();
  const lines = `${RUNNER_LINE}, cacheDirectory: '<rootDir>/../.cache'`;
  expect(warnings).toEqual([expect.stringContaining(`In a, b, add ${lines}.`)]);
  const run = projectWith(configWith(lines));
  await run();
  expect(await run()).toMatchObject({warnings: [], counts: {reusedSuites: 2}});
});

import {readdirSync} from 'node:fs';
import path from 'node:path';
import {createPlainProject} from './project';

// The runner would rightly take the files of these tests' own cache of compiled code for inputs.
export const NO_CODE_CACHE = {CODE_CACHE: ''};
export const IN_BAND = ['--runInBand'];
/** With a memory limit, Jest uses workers even for quick files. */
export const IN_WORKERS = ['--maxWorkers=2', '--workerIdleMemoryLimit=2GB'];

export const testFileOf = body =>
  `const fs = require('fs'), os = require('os'), net = require('net');\ntest('t', async () => { ${body} });`;

/** Runs the test files in the order of their names. */
export const BY_NAME = {
  files: {
    'byName.js':
      'module.exports = class { sort(tests) { return tests.toSorted((a, b) => (a.path < b.path ? -1 : 1)); } cacheResults() {} };',
  },
  config: {testSequencer: './byName.js'},
};

function withRunner(project, mode) {
  const {copyTo} = project;
  const jest = (args, env) => project.jest([...mode, ...args], {env: {...NO_CODE_CACHE, ...env}});
  const run = async (args = [], env) => {
    project.last = await jest(args, env);
    const {testFiles} = project.json('out.json');
    return Object.fromEntries(
      testFiles.map(file => [file.path.replace(/\.test\.\w+/, ''), file.reused ? 'reused' : file.whyRan]),
    );
  };
  /** Jest's own runner, with nothing cached. */
  const runPlain = (args = [], env) => jest([...args, '--runner=jest-runner', '--no-cache'], env);
  return Object.assign(project, {
    run,
    runPlain,
    copyTo: place => withRunner(copyTo(place), mode),
    store: path.join(project.dir, '../cache/jest-debrief-reuse'),
  });
}

/** Each body becomes a test file. `run` gives each file's reason to run, or "reused", and `last` has the rest of that run. */
export function projectOf(bodies, {files, options, config, mode = IN_BAND, ...rest} = {}) {
  const tests = Object.entries(bodies).map(([name, body]) => [`${name}.test.js`, testFileOf(body)]);
  const project = createPlainProject(
    {...Object.fromEntries(tests), ...files},
    {
      options: {jsonFile: 'out.json', ...options},
      config: {runner: 'jest-debrief/runner', ...config},
      ...rest,
    },
  );
  return withRunner(project, mode);
}

export const each = (names, value) => Object.fromEntries(Object.keys(names).map(name => [name, value]));

export const filesIn = folder =>
  readdirSync(folder, {recursive: true, withFileTypes: true})
    .filter(entry => entry.isFile())
    .map(entry => path.join(entry.parentPath, entry.name));

export const environmentWith = (before, body = '') => `${before}
  const {TestEnvironment} = require(${JSON.stringify(require.resolve('jest-environment-node'))});
  module.exports = class extends TestEnvironment { ${body} };`;

// A repository of three packages, in which `web` depends on `shared`.
import {mkdirSync, readFileSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {temporaryFolder, writeFiles} from './files';
import {initRepository} from './git';
import {debrief, PACKAGE, run} from './processes';
import {JEST} from './project';

export const PACKAGES = ['api', 'shared', 'web'];
export const SHARED = 'packages/shared/src/index.js';
export const doubling = body => `exports.double = n => {\n  return ${body};\n};\n`;

const manifest = (name, more) => ({
  name,
  version: '1.0.0',
  main: 'src/index.js',
  scripts: {test: 'jest --coverage'},
  ...more,
});
const testOf = (title, body) => `test('${title}', () => {\n  ${body};\n});\n`;

/** Every package has a src/index.js and a src/index.test.js. Only the test of `web` notices how `shared` doubles. */
export const workspaceFiles = (rangeOfShared = '*') => ({
  '.gitignore': [
    'node_modules',
    '*.debrief',
    'report.html',
    'coverage',
    'test-history.json',
    'out.json',
    '.turbo',
    '.nx',
  ].join('\n'),
  'package.json': {name: 'root', private: true, workspaces: ['packages/*']},
  'packages/api/package.json': manifest('api'),
  'packages/api/src/index.js': 'exports.port = () => 80;\n',
  'packages/api/src/index.test.js': testOf('listens', "expect(require('.').port()).toBe(80)"),
  'packages/shared/package.json': manifest('shared'),
  [SHARED]: doubling('n * 2'),
  'packages/shared/src/index.test.js': testOf('doubles', "expect(require('.').double(2)).toBe(4)"),
  'packages/web/package.json': manifest('web', {dependencies: {shared: rangeOfShared}}),
  'packages/web/src/index.js': "exports.price = n => require('shared').double(n);\n",
  'packages/web/src/index.test.js': testOf('prices', "expect(require('.').price(3)).toBe(6)"),
});

export function link(target, file) {
  mkdirSync(path.dirname(file), {recursive: true});
  symlinkSync(target, file, 'junction');
}

export function workspaceAt(dir) {
  const json = file => JSON.parse(readFileSync(path.join(dir, file), 'utf8'));
  return {dir, json, write: files => writeFiles(dir, files)};
}

/** Each package gets the reporter with `options`. `place` is the workspace's folder in the repository. */
export async function createWorkspace(options, {files, config, place = '.'} = {}) {
  const parent = temporaryFolder();
  const workspace = workspaceAt(path.join(parent, 'repository', place));
  const {dir} = workspace;
  const settings = {
    reporters: [['jest-debrief', options]],
    cacheDirectory: path.join(parent, 'cache'),
    ...config,
  };
  const configs = PACKAGES.map(name => [`packages/${name}/jest.config.json`, settings]);
  workspace.write({...workspaceFiles(), ...Object.fromEntries(configs), ...files});
  link(PACKAGE, path.join(parent, 'node_modules/jest-debrief'));
  link(path.join(dir, 'packages/shared'), path.join(dir, 'node_modules/shared'));
  const {git, commit} = await initRepository(path.join(parent, 'repository'));
  const test = (name, args = [], env) =>
    run(process.execPath, [JEST, '--coverage', '--runInBand', ...args], {
      cwd: path.join(dir, 'packages', name),
      env,
    });
  return {
    ...workspace,
    git,
    commit,
    test,
    testAll: () => Promise.all(PACKAGES.map(name => test(name))),
    merge: (args = [], cwd = dir) =>
      debrief(['merge', 'packages/*/*.debrief', '--json-file=out.json', ...args], {cwd}),
  };
}

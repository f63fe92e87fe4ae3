import path from 'node:path';
import {REPOSITORY} from '../../../support/files';
import {initRepository} from '../../../support/git';
import {matrix} from '../../../support/longTests';
import {run} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';

const FILES = {
  'src/a.js': 'exports.a = 1;',
  'unit/a.test.js': "test('a', () => require('../src/a') && undefined);",
  'e2e/b.test.js': "test('b', () => {});",
  '.gitignore': 'node_modules\nout.json\n',
};
let project;
const filterOf = async running => (await running, project.json('out.json').filter);

beforeAll(async () => {
  project = createPlainProject(FILES, {options: {jsonFile: 'out.json', htmlFile: false}});
  await initRepository(project.dir);
});

matrix([
  ['--roots unit', '--roots'],
  ['--changedSince main --all', null],
  ['--runTestsByPath unit/a.test.js', 'a path filter'],
  ['--modulePathIgnorePatterns e2e', '--modulePathIgnorePatterns'],
  ['test.js', null],
])('jest %s has the filter %s', async (args, filter) => {
  expect(await filterOf(project.jest(args.split(' ')))).toBe(filter);
});

test.each([
  [{testPathPatterns: ['unit']}, 'a path filter'],
  [{roots: ['unit']}, '--roots'],
  [{}, null],
])('runCLI(%j), as Nx calls it, has the filter %s', async (argv, filter) => {
  const jest = JSON.stringify(path.join(REPOSITORY, 'node_modules/jest'));
  project.write({'tool.js': `require(${jest}).runCLI({_: [], ...${JSON.stringify(argv)}}, [__dirname]);`});
  expect(await filterOf(run(process.execPath, ['tool.js'], {cwd: project.dir}))).toBe(filter);
});

// Every run pays for compiling the code that it loads. These tests keep that from growing unnoticed, without a clock.
// If one fails, load the new code with `import()` where it is needed. Raise a limit only for code that every run needs.
import {rmSync, statSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY} from '../../../support/files';
import {createProject} from '../../../support/project';

const DIST = path.join(REPOSITORY, 'dist');

const LIST_LOADED_FILES = `process.on('exit', () =>
  require('fs').writeFileSync('loaded.json', JSON.stringify(Object.keys(require.cache))));`;

test.each([
  ['jest', [], 5, 390],
  ['jest --coverage', ['--coverage'], 14, 432],
])('a green run of %s loads only the files that it needs', async (_, args, maxFiles, maxKilobytes) => {
  const project = createProject({
    'list.js': LIST_LOADED_FILES,
    'sum.js': 'module.exports = (a, b) => a + b;',
    'sum.test.js': "test('adds', () => expect(require('./sum')(1, 2)).toBe(3));",
  });
  // The other tests may use an instrumented build, which is larger.
  const installed = path.join(project.dir, 'node_modules/jest-debrief');
  rmSync(installed);
  symlinkSync(REPOSITORY, installed, 'junction');

  const {status} = await project.jest(args, {env: {NODE_OPTIONS: '--require ./list.js'}});

  expect(status).toBe(0);
  const files = project.json('loaded.json').filter(file => path.dirname(file) === DIST);
  expect(files.length).toBeLessThanOrEqual(maxFiles);
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  expect(bytes / 1000).toBeLessThanOrEqual(maxKilobytes);
});

import {fileWithHits} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';
import {createPlainProject} from '../../support/project';

const COVERAGE = {'c.json': {'app/src/a.js': fileWithHits([1, 0]), 'app/b.js': fileWithHits([1])}};
const check = (name, content, more) =>
  debriefIn({...COVERAGE, ...more, [name]: content}, `check c.json --thresholds ${name}`);

test("both Jest's thresholds and the reporter's are checked, each from its own folder", async () => {
  const jest = {
    rootDir: 'app',
    coverageThreshold: {'./app/b.js': {lines: 90}},
    reporters: [
      ['<rootDir>/../node_modules/jest-debrief/dist/index.js', {thresholds: {'./src/': {lines: 60}}}],
    ],
  };
  const {status, stdout} = await check('package.json', {jest});
  expect(status).toBe(1);
  expect(stdout).toContain('✖ ./app/src/: lines 50%, required 60%');
  expect(stdout).toContain('✔ ./app/b.js: lines 100%, required 90%');
});

const JEST = '{coverageThreshold: {global: {lines: 70}}}';

test.each([
  ['.nycrc', {'check-coverage': true, statements: 10}, 'global: lines 66.66%, required 90%'],
  ['.nycrc.json', {lines: 60, 'per-file': true}, 'app/src/a.js.*lines 50%, required 60%'],
  ['package.json', {jest: {}, nyc: {lines: 70}}, 'required 70%'],
  ['t.json', '// Raised in spring.\n{"global": {"lines": 70,}, /* more to come */}', 'required 70%'],
  ['jest.config.js', `module.exports = async () => (${JEST});`, 'required 70%'],
  ['jest.config.mjs', `export default ${JEST};`, 'required 70%'],
])('reads %s', async (name, content, finding) => {
  expect(await check(name, content)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(`✖ .*${finding}`),
  });
});

test('reads what jest --showConfig prints', async () => {
  const project = createPlainProject(COVERAGE, {
    options: {thresholds: {'./app/src/': {lines: 60}}},
    config: {coverageThreshold: {global: {lines: 5}}},
  });
  project.write({'shown.json': `\n> app test\n\n${(await project.jest(['--showConfig'])).stdout}`});
  expect((await project.debrief(['check', 'c.json', '--thresholds=shown.json'])).stdout).toMatch(
    /✖ .\/app\/src\/: lines 50%.*✔ global/s,
  );
});

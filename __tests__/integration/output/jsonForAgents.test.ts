import {initRepository} from '../../support/git';
import {createProject} from '../../support/project';

const FEE = 'exports.fee = cents => {\n  return cents;\n};\n';

test('the JSON has the rerun command, the place of a failure, and where to test what is uncovered', async () => {
  const project = createProject(
    {
      '.gitignore': 'node_modules\ncoverage\n*.json\nout.md\nreport.html',
      'fee.js': FEE,
      'fee.test.js': "test('t', () => {\n  expect(require('./fee').fee(1)).toBe(1);\n});",
    },
    {options: {jsonFile: 'out.json', markdownFile: 'out.md', changedLines: {base: 'HEAD', threshold: 0}}},
  );
  await initRepository(project.dir);
  project.write({
    'fee.js': FEE.replace('  return cents;', '  if (cents < 0) {\n    return 0;\n  }\n  return cents + 1;'),
  });
  const {stdout} = await project.jest(['--coverage'], {
    env: {CI_JOB_URL: 'https://ci.test/jobs/1', CI_PIPELINE_URL: 'https://ci.test/jobs/1', GITLAB_CI: 'true'},
  });
  const {rerun, testFiles, changedLines} = project.json('out.json');

  expect(stdout).toContain(`Rerun: ${rerun}\n`);
  expect(testFiles[0].tests[0].failedAt).toEqual({path: 'fee.test.js', line: 2, column: 35});
  expect(changedLines.files['fee.js']).toMatchObject({
    uncoveredLines: [{lines: [3, 3], nearestTestFile: 'fee.test.js'}],
    uncoveredBranches: [{line: 2, column: 2, type: 'if', arm: 0, nearestTestFile: 'fee.test.js'}],
  });
  expect(project.read('out.md')).toContain('[CI run](<https://ci.test/jobs/1>)');
});

async function changedLinesAfter(source, testBody) {
  const project = createProject(
    {
      '.gitignore': 'node_modules\ncoverage\n*.json\nreport.html',
      'a.js': '',
      'a.test.js': `test('t', () => { ${testBody} });`,
    },
    {options: {jsonFile: 'out.json', changedLines: {base: 'HEAD', threshold: 0}}},
  );
  await initRepository(project.dir);
  project.write({'a.js': source});
  const {stdout} = await project.jest(['--coverage']);
  return {stdout, ...project.json('out.json').changedLines.files['a.js']};
}

test('an else is arm 1, even if Istanbul ignores its if', async () => {
  const source = '/* istanbul ignore if */\nif (global.process) exports.a = 1;\nelse exports.a = 2;\n';
  expect((await changedLinesAfter(source, "require('./a');")).uncoveredBranches).toMatchObject([
    {line: 3, arm: 1},
  ]);
});

test('the changed lines of a file that was saved during the run are not certain', async () => {
  const saving = "require('./a'); require('fs').writeFileSync('a.js', 'exports.b = 2;');";
  expect((await changedLinesAfter('exports.a = 1;\n', saving)).stdout).toMatch(/Not certain.*: a\.js/);
});

import {createPlainProject} from '../../../support/project';

const IN_NAME_ORDER = `const nameOf = test => test.context.config.displayName.name;
module.exports = class {
  sort(tests) { return [...tests].sort((a, b) => nameOf(a).localeCompare(nameOf(b))); }
  cacheResults() {}
};`;

// Lets a test wait until the reporters have heard of another project's result.
const LEAVES_MARKS = `const {writeFileSync} = require('fs');
module.exports = class {
  onTestCaseResult(test, {status}) { writeFileSync(status + '.mark', ''); }
  onTestResult(test) { writeFileSync(test.context.config.displayName.name + '.mark', ''); }
};`;

const projectsRunning = fileByName =>
  Object.entries(fileByName).map(([name, file]) => ({
    displayName: name,
    globals: {PROJECT: name},
    testMatch: [`<rootDir>/${file}`],
    transform: {},
  }));

const flakyTests = project =>
  project
    .json('out.json')
    .testFiles.flatMap(file =>
      file.tests.filter(({flaky}) => flaky).map(({title}) => `${file.project} ${title}`),
    )
    .sort();

test('a steady test in a retried describe block is not flaky in any project', async () => {
  const project = createPlainProject(
    {
      'a.test.js': `let calls = 0;
        describe('block', () => {
          jest.retryTimes(1, {entireDescribe: true});
          test('steady', () => {});
          test('unsteady', () => expect(calls++).toBe(1));
        });`,
    },
    {options: {jsonFile: 'out.json'}, config: {projects: projectsRunning({A: 'a.test.js', B: 'a.test.js'})}},
  );
  await project.jest(['--runInBand']);
  expect(flakyTests(project)).toEqual(['A unsteady', 'B unsteady']);
});

test('a flaky test stays flaky when other projects pass it at the same time', async () => {
  const project = createPlainProject(
    {
      'inNameOrder.js': IN_NAME_ORDER,
      'leavesMarks.js': LEAVES_MARKS,
      // B fails while A is running, and passes its retry after C has started and ended.
      'shared.test.js': `const {existsSync} = require('fs');
        async function waitFor(mark) {
          while (!existsSync(mark + '.mark')) await new Promise(resolve => setTimeout(resolve, 10));
        }
        let calls = 0;
        jest.retryTimes(1);
        test('shared', async () => {
          if (PROJECT === 'A') await waitFor('failed');
          if (PROJECT !== 'B') return;
          expect(calls++).toBe(1);
          await waitFor('C');
        }, 60000);`,
      'other.test.js': "test('other', () => {});",
    },
    {
      config: {
        projects: projectsRunning({
          A: 'shared.test.js',
          B: 'shared.test.js',
          C: 'shared.test.js',
          // Jest reports every attempt as the last project's, so here none names a project that runs the shared file.
          D: 'other.test.js',
        }),
        testSequencer: './inNameOrder.js',
        reporters: [['jest-debrief', {jsonFile: 'out.json', failOnFlaky: true}], './leavesMarks.js'],
      },
    },
  );
  const {status} = await project.jest(['--maxWorkers=2']);
  expect(flakyTests(project)).toEqual(['B shared']);
  const {tests} = project.json('out.json').testFiles.find(file => file.project === 'B');
  expect(tests[0].retryErrors).toEqual([expect.stringContaining('Received: 0')]);
  expect(status).toBe(1);
});

test('each test keeps the errors of its own earlier attempts, without logErrorsBeforeRetry', async () => {
  const project = createPlainProject(
    {
      'a.test.js': `jest.retryTimes(2);
        for (const [name, failures] of [['steady', 0], ['once', 1], ['broken', 3], ['twice', 2]]) {
          let attempt = 0;
          test('same title', () => { if (++attempt <= failures) throw new Error(name + ' ' + attempt); });
        }`,
    },
    {options: {jsonFile: 'out.json'}},
  );
  const {stdout} = await project.jest();
  const {tests} = project.json('out.json').testFiles[0];
  expect(tests.map(test => test.retryErrors.map(error => error.split('\n')[0]))).toEqual([
    [],
    ['Error: once 1'],
    ['Error: broken 1', 'Error: broken 2'],
    ['Error: twice 1', 'Error: twice 2'],
  ]);
  expect(stdout).toContain('passed on attempt 2 a.test.js\n  Error: once 1\n');
});

import {failedTest, testFile} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';
import {createPlainProject} from '../../support/project';
import {shardBytes} from '../../support/shardFiles';

const commandsIn = text => text.split('\n').filter(line => /^\s*::|##\[/.test(line));
const merge = (tests, flags = '', files = {}) =>
  debriefIn(
    {
      '1.debrief': shardBytes(1, 1, {
        testFiles: [testFile('a.test.js', tests)],
        run: {origin: {folder: 'app/'}},
      }),
      ...files,
    },
    `merge 1.debrief --github-annotations ${flags}`,
  );

test('errors are at the failing line and warnings at uncovered changed lines, from the root of the repository', async () => {
  const {stdout} = await merge(
    [failedTest('a, b: 5%', 'Error: no\n    at f (src/a.js:2:3)\n    at a.test.js:1:1')],
    '--diff-file pr.diff --changed-lines-threshold 0',
    {'pr.diff': '--- a/app/src/a.js\n+++ b/app/src/a.js\n@@ -1,0 +2,2 @@\n+two();\n+three();\n'},
  );
  expect(commandsIn(stdout)).toEqual([
    '::error file=app/src/a.js,line=2,col=3,title=a%2C b%3A 5%25::Error: no%0A    at f (src/a.js:2:3)%0A    at a.test.js:1:1',
    '::warning file=app/src/a.js,line=2,endLine=3,title=Not covered::No test runs these changed lines.',
  ]);
});

test('at most 10 are printed, and the rest are counted', async () => {
  const {stdout} = await merge(
    Array.from({length: 13}, (_, i) => failedTest(`t${i}`, `Error: no\n    at a.test.js:${i + 1}:1`)),
  );
  expect(commandsIn(stdout)).toHaveLength(10);
  expect(stdout).toContain('3 more errors.');
});

test("a message is cut to GitHub's 4,096 characters, and keeps its start and its end", async () => {
  const lines = Array.from({length: 20}, (_, i) => `line ${i} ${'x'.repeat(480)}`);
  const [command] = commandsIn((await merge([failedTest('t', lines.join('\n'))])).stdout);
  expect(command.length).toBeLessThan(4096);
  expect(command).toMatch(/::line 0 .*characters cut.*line 19 x+$/);
});

test("a test's text is never a command", async () => {
  const {stdout} = await merge([failedTest('##[group]x', 'Error: no\n::stop-commands::x\r::add-mask::y')]);
  expect(commandsIn(stdout)).toEqual([expect.stringMatching(/^::error file=app\/a.test.js,line=1,/)]);
  expect(stdout).toContain('  \\x3a:stop-commands::x');
});

test('under --shard, only the merge annotates', async () => {
  const project = createPlainProject(
    {'a.test.js': "test('a', () => expect(1).toBe(2));"},
    {options: {githubAnnotations: true}},
  );
  expect(commandsIn((await project.jest(['--shard=1/1'])).stdout)).toEqual([]);
  expect(commandsIn((await project.debrief(['merge', 'debrief-shards'])).stdout)).toHaveLength(1);
});

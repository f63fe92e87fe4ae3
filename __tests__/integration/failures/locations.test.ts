import {rmSync} from 'node:fs';
import path from 'node:path';
import {temporaryFolder} from '../../support/files';
import {matrix} from '../../support/longTests';
import {parseXml} from '../../support/parseXml';
import {createPlainProject, createProject, TRANSFORMS} from '../../support/project';
import {ALL_OUTPUT_FLAGS, ALL_OUTPUTS} from '../../support/verdicts';

const OPTIONS = {...ALL_OUTPUTS, githubAnnotations: true};

/** Every output must point at `file` and `line`. */
function expectLocation(project, {stdout}, file, line) {
  const [, annotatedFile, annotatedLine] = /^::error file=([^,]+),line=(\d+)/m.exec(stdout);
  const problem = parseXml(project.read('out.xml')).find(({tag}) => tag === 'failure' || tag === 'error');
  const lastLocationIn = text => text.match(/[\w./-]+:\d+(?=:\d)/g).at(-1);
  const location = `${file}:${line}`;
  expect({
    annotation: `${annotatedFile}:${annotatedLine}`,
    junit: `${problem.file}:${problem.line}`,
    summary: lastLocationIn(/^✖.*:\d+:\d+$|^ {4}at \S+$/m.exec(stdout)[0]),
    markdown: lastLocationIn(/^- ❌.*/m.exec(project.read('out.md'))[0]),
    page: lastLocationIn(/<article class="card failure">.*?<\/h3>/.exec(project.read('report.html'))[0]),
  }).toEqual({annotation: location, junit: location, summary: location, markdown: location, page: location});
}

/** A test that fails with these frames above its own. */
const failingWith = frames => `
test('fails', () => {
  const error = new Error('no');
  error.stack = error.stack.replace('\\n', '\\n' + ${frames} + '\\n');
  throw error;
});`;

matrix([
  ["an Angular template's", "'    at Hero_Template (ng:///Hero.js:7:5)'", 'a.test.js', 3],
  [
    "a Vue template's, past the end of its file",
    '`    at render (${__dirname}/Hero.vue:44:9)`',
    'a.test.js',
    3,
  ],
  [
    'a coloured one',
    '`\\x1b[90m    at f (\\x1b[36m${__dirname}/Hero.vue\\x1b[39m:2:1)\\x1b[39m`',
    'Hero.vue',
    2,
  ],
])('the first frame is %s', async (_, frames, file, line) => {
  const files = {'a.test.js': failingWith(frames), 'Hero.vue': '<script>\nhero();\n</script>\n'};
  const project = createPlainProject(files, {options: OPTIONS});
  const result = await project.jest();
  expectLocation(project, result, file, line);
  expect(result.stdout).toMatch(new RegExp(`> ${line} \\| .*(hero|new Error)`));
  expect(project.read('report.html')).toContain(`<figcaption>${file}:${line}:`);
});

test.each([
  ["''", 'a value'],
  ["stack + '\\nmore'", 'a diff'],
])('a stack in what was compared with %s is only %s', async expected => {
  const source = `const stack = 'Error: boom\\n    at run (' + __dirname + '/cli.js:1:7)\\n    at main (cli.js:1:1)';
test('fails', () => expect(stack + '\\n').toBe(${expected}));`;
  const project = createPlainProject({'a.test.js': source, 'cli.js': 'run();'}, {options: OPTIONS});
  const result = await project.jest();
  expectLocation(project, result, 'a.test.js', 2);
  expect(result.stdout).toContain(`at run (${project.dir}/cli.js:1:7)`);
});

test('a file name may have a colon', async () => {
  const {stdout} = await createPlainProject({
    'at10:00.test.js': "\ntest('fails', () => expect(1).toBe(2));",
  }).jest();
  expect(stdout).toContain("✖ 'fails' at10:00.test.js:2:");
});

test('without any real frame, it is the test file', async () => {
  const source =
    "test('fails', () => { const error = new Error(); error.stack = 'Error: no\\n    at gone.js:1:1'; throw error; });";
  const project = createPlainProject({'a.test.js': source}, {options: OPTIONS});
  const {stdout} = await project.jest();
  expect(stdout).toContain('::error file=a.test.js,line=1,');
  expect(stdout).toContain("✖ 'fails' a.test.js\n");
});

describe('in a project with its own root', () => {
  const monorepo = () =>
    createPlainProject(
      {
        'packages/api/jest.config.json': {transform: {}},
        'packages/api/src/a.test.js': "require('./routes');",
        'packages/api/src/routes.js': "\nrequire('./missing');",
        'src/routes.js': '\n\n',
      },
      {options: OPTIONS, config: {projects: ['<rootDir>/packages/api']}},
    );

  matrix([[[]], [['--colors']]])('a suite that cannot find a module points from the root %j', async flags => {
    const project = monorepo();
    const result = await project.jest(flags, {env: {NO_COLOR: flags.length > 0 ? '1' : ''}});
    expectLocation(project, result, 'packages/api/src/routes.js', 2);
  });

  test("so does the merge of Jest's JSON", async () => {
    const project = monorepo();
    await project.jest(['--json', '--outputFile=jest.json', '--reporters=default']);
    const result = await project.debrief(['merge', 'jest.json', '--github-annotations', ...ALL_OUTPUT_FLAGS]);
    expectLocation(project, result, 'packages/api/src/routes.js', 2);
  });
});

test("a frame outside Jest's root is in the checkout too", async () => {
  const project = createPlainProject(
    {
      'src/a.test.js': "test('fails', () => require('../lib/fee')());",
      'lib/fee.js': "module.exports = () => {\n  throw new Error('no');\n};",
    },
    {config: {rootDir: 'src'}},
  );
  expect((await project.jest()).stdout).toMatch(/at lib\/fee.js:2:9\n.*\n +> 2 \| {3}throw new Error/);
});

matrix([
  ['no transform', {transform: {}}, 'fee.js', 'const = 1;'],
  ['babel-jest', TRANSFORMS['babel-jest'], 'fee.js', 'const = 1;'],
  ['@swc/jest', TRANSFORMS['@swc/jest'], 'fee.js', 'const = 1;'],
  ['ts-jest without type checks', TRANSFORMS['ts-jest'], 'fee.ts', 'const b = = 1;'],
  [
    'ts-jest',
    {transform: {'\\.ts$': [require.resolve('ts-jest'), {tsconfig: {lib: ['es5'], types: []}}]}},
    'fee.ts',
    "export const b: number = '';",
  ],
])('a file that does not compile is one cause, at its own line (%s)', async (_, config, file, line) => {
  const files = {
    'a.test.js': "require('./fee');",
    'b.test.js': "\n\nrequire('./fee');",
    [file]: `let a;\n${line}\n`,
  };
  const project = createProject(files, {options: OPTIONS, config});
  const result = await project.jest(['--runInBand']);
  expectLocation(project, result, file, 2);
  expect(result.stdout).toContain('2 failures with the same error');
});

test("a line number of compiled code is not taken for the source's", async () => {
  const files = {'a.test.js': "require('./fee');", 'fee.js': 'let a;\nconst = 1;\nlet c;\nlet d;\n'};
  const project = createProject(files, {options: OPTIONS, config: TRANSFORMS['ts-jest']});
  expectLocation(project, await project.jest(), 'a.test.js', 1);
});

test('a merge with no checkout and no sources points where the shard did', async () => {
  const project = createPlainProject(
    {'a.test.js': failingWith("'    at generated.js:7:5'")},
    {options: {includeSource: false, shardDir: temporaryFolder()}},
  );
  await project.jest();
  rmSync(path.join(project.dir, 'a.test.js'));
  const {shardDir} = project.json('jest.config.json').reporters[1][1];
  const result = await project.debrief(['merge', shardDir, '--github-annotations', ...ALL_OUTPUT_FLAGS]);
  expectLocation(project, result, 'a.test.js', 3);
});

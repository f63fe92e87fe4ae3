import {readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {gunzipSync} from 'node:zlib';
import {longTest, matrix} from '../../support/longTests';
import {inflatedDataOf} from '../../support/pageData';
import {createProject, TRANSFORMS} from '../../support/project';
import {SETUP} from '../../support/setupSamples';
import {ALL_OUTPUT_FLAGS, ALL_OUTPUTS} from '../../support/verdicts';

// Every line of code has the mark, and no message has it.
const MARK = 'HUSH';
const marked = (...lines) => lines.map(line => `${line} // ${MARK}\n`).join('');
const SYNTAX_ERROR = marked('const before = 1;', 'const = ;', 'const after = 1;');

const FAILURES = {
  'throws.js': marked('const a = 1;', "throw new Error('at load');"),
  'syntax.js': SYNTAX_ERROR,
  'fine.js': marked('exports.a = 1;'),
  'load.test.js': marked("require('./throws');"),
  'missing.test.js': marked("require('./nowhere');"),
  'syntax.test.js': marked("require('./syntax');"),
  'untitled.test.js': `test(() => {\n${marked('return;')}});`,
  'hook.test.js': marked("test('t', () => {});", "afterAll(() => { throw new Error('in a hook'); });"),
  'tests.test.js': marked(
    "test('expects', () => expect(require('./fine').a).toBe(2));",
    "test('loads', () => { require('./syntax'); });",
    "test('has a cause', () => { try { require('./syntax'); } catch (cause) { throw new Error('no', {cause}); } });",
    "test('logs', () => { try { require('./syntax'); } catch (error) { console.log(error); } throw 1; });",
    "const messageOf = () => { try { require('./syntax'); } catch ({message}) { return message; } };",
    "test('wraps', () => { console.log({m: messageOf()}); console.log(JSON.stringify(messageOf())); throw 1; });",
    "test('catches', () => expect(() => require('./throws')).toThrow('other'));",
    `test('asserts', () => { require('assert')(!'${MARK}'); });`,
    `test('starts Node', () => { require('child_process').execFileSync(process.execPath, ['throws.js'], {stdio: 'pipe'}); });`,
  ),
  'flaky.test.js': marked(
    'jest.retryTimes(1); let runs = 0;',
    "test('t', () => { if (runs++ === 0) require('./syntax'); });",
  ),
};
const TYPE_ERRORS = {
  'types.test.ts': marked('const a: string = 1;', 'const b: string = {', '  c: 1,', '} as number;'),
  'tsconfig.json': {},
};

/** The text of each output, with the compressed data of the page and of the shard file. */
function outputsOf(project, {output}) {
  const page = project.read('report.html');
  const files = [...Object.values(ALL_OUTPUTS), 'step.md'].map(name => [name, project.read(name)]);
  return {terminal: output, page: page + inflatedDataOf(page), ...Object.fromEntries(files)};
}

function shardText(project) {
  const folder = path.join(project.dir, 'shards');
  return readdirSync(folder)
    .map(name => gunzipSync(readFileSync(path.join(folder, name))))
    .join();
}

const withMark = outputs => Object.keys(outputs).filter(name => outputs[name].includes(MARK));
const env = {GITHUB_STEP_SUMMARY: 'step.md'};

function projectWith(files, config, includeSource) {
  const options = {...ALL_OUTPUTS, githubSummary: true, shardDir: 'shards', includeSource};
  return createProject(files, {config: {...SETUP, ...config, reporters: [['jest-debrief', options]]}});
}

matrix([
  ['Babel, in colour', FAILURES, {}, ['--colors']],
  ['no transformer, and V8 coverage', FAILURES, {transform: {}}, ['--coverageProvider=v8']],
  ['SWC', FAILURES, TRANSFORMS['@swc/jest'], []],
  ["ts-jest's type errors", TYPE_ERRORS, {transform: {'\\.ts$': require.resolve('ts-jest')}}, []],
])('includeSource: false leaves no source in any output, with %s', async (_, files, config, flags) => {
  const project = projectWith(files, config, false);
  const result = await project.jest(['--coverage', '--runInBand', ...flags], {env});
  const outputs = {...outputsOf(project, result), shard: shardText(project)};
  expect(withMark(outputs)).toEqual([]);
  expect(outputs.shard).toContain('(source code left out)');
});

longTest(
  'a merge removes the source that its shards have kept, and keeps the messages and locations',
  async () => {
    const project = projectWith(FAILURES, {}, true);
    const withSource = outputsOf(project, await project.jest(['--coverage', '--runInBand'], {env}));
    expect(withMark(withSource)).toEqual(Object.keys(withSource));

    project.write({'step.md': ''});
    const flags = [...ALL_OUTPUT_FLAGS, '--no-include-source', '--github-summary', '--github-annotations'];
    const merged = await project.debrief(['merge', 'shards', ...flags], {env});
    expect(withMark(outputsOf(project, merged))).toEqual([]);
    expect(merged.stdout).toMatch(/^::error file=throws.js,line=2,col=7,.*::at load%0A/m);
  },
);

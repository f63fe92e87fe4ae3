import {readFileSync, rmSync} from 'node:fs';
import path from 'node:path';
import {parse} from 'yaml';
import {GitHub, GitLab} from '../support/ciProviders';
import {REPOSITORY} from '../support/files';
import {initRepository} from '../support/git';
import {matrix} from '../support/longTests';
import {createProject, jestSummary} from '../support/project';

const [configuration, github, githubShards, gitlab, gitlabShards] = [
  ...readFileSync(path.join(REPOSITORY, 'docs/ci-reuse.md'), 'utf8').matchAll(/^```\w+\n(.*?)^```/gms),
].map(([, text]) => text);

const moduleOf = (name, value) => `exports.${name} = n => (n < 0 ? 0 : ${value});`;
const testOf = (...names) =>
  names.map(name => `test('${name}', () => expect(require('./src/${name}').${name}(1)).toBe(1));`).join('\n');
const FILES = {
  ...Object.fromEntries(
    ['leaf', 'other', 'shared', 'untested'].map(name => [`src/${name}.js`, moduleOf(name, 'n')]),
  ),
  'a.test.js': testOf('leaf', 'shared'),
  'b.test.js': testOf('leaf'),
  'c.test.js': testOf('other', 'shared'),
  'd.test.js': testOf('other'),
  'e.test.js': "test('empty', () => {});",
  'jest.config.js': `${configuration}\nmodule.exports.collectCoverageFrom = ['src/*.js'];`,
  '.gitignore': 'node_modules\ndebrief-store',
};

matrix([
  ['GitHub, one job', GitHub, [github]],
  ['GitHub, shards', GitHub, [github, githubShards]],
  ['GitLab, one job', GitLab, [gitlab]],
  ['GitLab, shards', GitLab, [gitlab, gitlabShards]],
])(
  'on %s, a pull request runs only the test files of the module that it edits',
  async (_, Provider, blocks) => {
    const project = createProject(FILES);
    rmSync(path.join(project.dir, 'jest.config.json'));
    const {git, commit} = await initRepository(project.dir);
    const provider = new Provider(project.dir);
    const pipeline = Object.assign({}, ...blocks.map(text => parse(text)));
    // This only lets the test read what the last command has found.
    const variables = [pipeline.env, ...(pipeline.workflow?.rules.map(rule => rule.variables) ?? [])];
    for (const each of variables) Object.assign(each ?? {}, {JEST_DEBRIEF_JSON_FILE: 'out.json'});

    async function play(branch, files) {
      await git('checkout', '-B', branch, 'main');
      project.write(files);
      await commit();
      provider.commands = [];
      await provider.play(pipeline, branch);
      const {dir, status} = provider.commands.findLast(({script}) => /npx .*jest/.test(script));
      const report = JSON.parse(readFileSync(path.join(dir, 'out.json'), 'utf8'));
      return {
        ...report,
        status,
        ran: report.testFiles.flatMap(file => (file.reused ? [] : file.path)).sort(),
      };
    }

    expect(await play('main', {})).toMatchObject({status: 0, counts: {suites: 5, reusedSuites: 0}});
    // With one more file, Jest deals the others to other shards.
    const edit = {'src/leaf.js': moduleOf('leaf', 'n > 9 ? 9 : n'), 'f.test.js': testOf('other')};
    const first = await play('first', edit);
    expect(first).toMatchObject({status: 0, ran: ['a.test.js', 'b.test.js', 'f.test.js']});

    const plain = ['--coverage', '--runner=jest-runner', '--json', '--outputFile=../jest.json'];
    await project.jest([...plain, '--reporters=default', '--coverageReporters=json-summary'], {
      env: {TMPDIR: path.dirname(project.dir)},
    });
    const {numTotalTestSuites, numTotalTests, numPassedTests} = project.json('../jest.json');
    expect(first.counts).toMatchObject({
      suites: numTotalTestSuites,
      tests: numTotalTests,
      passed: numPassedTests,
    });
    expect(first.coverage).toMatchObject(jestSummary(project));
    rmSync(path.join(project.dir, 'coverage'), {recursive: true});

    // What the first pull request has stored serves no other.
    const second = await play('second', {...edit, 'src/other.js': moduleOf('other', 2)});
    expect(second).toMatchObject({status: 1, counts: {failed: 3, reusedSuites: 1}});
  },
);

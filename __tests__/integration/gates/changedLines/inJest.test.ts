import path from 'node:path';
import {temporaryFolder} from '../../../support/files';
import {initRepository} from '../../../support/git';
import {longTest, matrix} from '../../../support/longTests';
import {debrief} from '../../../support/processes';
import {createPlainProject} from '../../../support/project';

const SOURCE = `exports.used = flag => {
  const total = sum(
    1,
    2,
  );
  // A remark.
  return flag ? total : 0;
};
function sum(a, b) {
  return a + b;
}
exports.unused = () => {
  const text = [
    'first',
    'second',
  ];
  const joined = text.join();
  const same = joined;
  return same;
};
`;

async function changedProject(edits, {config, options, files} = {}) {
  const project = createPlainProject(
    {
      'src/a.js': SOURCE,
      'a.test.js': "test('a', () => require('./src/a').used(true) && undefined);",
      'b.test.js': "test('b', () => {});",
      '.gitignore': 'node_modules\n',
    },
    {
      config: {collectCoverageFrom: ['src/**'], ...config},
      options: {changedLines: {base: 'main', threshold: 80}, jsonFile: 'out.json', ...options},
    },
  );
  const repository = await initRepository(project.dir);
  project.write({'src/a.js': edits.reduce((text, [from, to]) => text.replace(from, to), SOURCE), ...files});
  return {...project, ...repository};
}

const MIXED = [
  ['a + b', 'b + a'],
  ['text.join()', "text.join(' ')"],
  ['return same', 'return `${same}`'],
];

test('uncovered changed lines fail the run, and are listed in every output', async () => {
  const files = {'src/new.js': 'exports.a = 1;\n\nexports.b = 2;\n'};
  const project = await changedProject(MIXED, {
    files,
    options: {junitFile: 'out.xml', markdownFile: 'out.md'},
  });
  const {status, stdout} = await project.jest(['--coverage']);

  expect(status).toBe(1);
  expect(project.json('out.json').changedLines).toMatchObject({total: 5, covered: 1, pct: 20, pass: false});
  for (const markedUp of [stdout, ...['report.html', 'out.json', 'out.xml', 'out.md'].map(project.read)]) {
    const output = markedUp.replace(/`|<\/?code>/g, '');
    expect(output).toContain('20% (1/5) of the lines changed since main, required 80%: cover 3 more lines');
    expect(output).toContain('src/a.js:17 (nearest test file: a.test.js)');
    expect([...new Set(output.match(/(?<=Not covered: )[\w./:-]+/g))]).toEqual([
      'src/a.js:17',
      'src/a.js:19',
      'src/new.js:1-3',
    ]);
  }
});

test('a statement that spans lines counts once, wherever it was changed', async () => {
  const project = await changedProject([
    ['    1,', '    3,'],
    ['    2,', '    4,'],
    ['second', 'other'],
  ]);
  await project.jest(['--coverage']);
  expect(project.json('out.json').changedLines).toMatchObject({
    total: 2,
    covered: 1,
    files: {'src/a.js': {uncovered: [[15, 15]]}},
  });
});

matrix(['babel', 'v8'])(
  'comments, blank lines and tests are not executable lines, and pass (%s provider)',
  async coverageProvider => {
    const edits = [
      ['A remark', 'Another'],
      ['  return same', '\n  /**\n   * Why.\n   */\n  return same'],
      ['  ];', '  ] ;'],
      ["    'second',", "    /*\n    plain words\n    */\n    'second',"],
    ];
    const project = await changedProject(edits, {
      config: {coverageProvider},
      files: {'b.test.js': "test('other', () => {});"},
    });
    const {status, stdout} = await project.jest(['--coverage']);
    expect(status).toBe(0);
    expect(stdout).toContain('✔ No executable line changed since main');
    expect(project.json('out.json').changedLines).toMatchObject({total: 0, covered: 0, pct: 100});
  },
);

test('without git, the gate fails with the remedy', async () => {
  const project = await changedProject([]);
  const {status, stdout} = await project.jest(['--coverage'], {env: {PATH: temporaryFolder()}});
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /Coverage of changed lines: Could not be checked: git is not installed.*--diff-file/,
  );
});

longTest('shards leave the gate to the merge, which takes git or a diff file', async () => {
  const project = await changedProject(MIXED);
  for (const shard of ['1/2', '2/2']) {
    expect((await project.jest(['--coverage', `--shard=${shard}`])).status).toBe(0);
  }
  const shards = path.join(project.dir, 'debrief-shards');
  const cwd = temporaryFolder({'changes.diff': `${await project.git('diff', 'main')}\n`});

  expect(await project.debrief(['merge', shards])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('33.33% (1/3) of the lines changed since main'),
  });
  expect(await debrief(['merge', shards], {cwd})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('not a git repository'),
  });
  expect(
    await debrief(['merge', shards, '--diff-file=changes.diff', '--changed-lines-threshold=30'], {cwd}),
  ).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('33.33% (1/3) of the lines changed in the diff, required 30%'),
  });

  await project.jest(['--coverage', '--reporters=default']);
  expect(
    (await project.debrief(['check', 'coverage/coverage-final.json', '--changed-lines-base=main'])).stdout,
  ).toContain('33.33% (1/3)');
});

longTest('under --changedSince, a file that no test is related to is uncovered', async () => {
  const project = await changedProject([], {
    files: {'src/new.js': 'exports.a = () => {\n  return 1;\n};\n', 'src/generated.js': 'exports.b = 2;\n'},
    config: {coveragePathIgnorePatterns: ['node_modules', 'generated']},
  });
  expect(await project.jest(['--coverage', '--changedSince=main'])).toMatchObject({status: 1});
  expect(project.json('out.json').changedLines).toMatchObject({total: 2, covered: 0});
});

longTest('the changed files of a project without tests are uncovered', async () => {
  const ignored = '/* istanbul ignore next */\nexports.b = () => {\n  return 2;\n};\n';
  const project = await changedProject([], {
    files: {
      'new/index.js': `exports.a = 1;\n${ignored}`,
      'new/View.vue': '<template>\n<p>{{ a }}</p>\n</template>\n',
    },
    config: {
      collectCoverageFrom: ['src/**', 'new/**'],
      projects: [
        {transform: {}, modulePathIgnorePatterns: ['/new/']},
        {transform: {}, roots: ['<rootDir>/new'], moduleFileExtensions: ['js', 'vue']},
      ],
    },
  });
  expect(await project.jest(['--coverage'])).toMatchObject({status: 1});
  expect(project.json('out.json').changedLines.files).toMatchObject({
    'new/index.js': {uncovered: [[1, 1]]},
    'new/View.vue': {uncovered: [[1, 3]]},
  });
});

import {existsSync, readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {OPTIONS} from '../../src/options/table';
import {REPOSITORY, temporaryFolder} from '../support/files';
import {initRepository} from '../support/git';
import {matrix} from '../support/longTests';
import {COMMAND, run, runOrThrow} from '../support/processes';
import {createProject} from '../support/project';
import {sampleApp} from '../support/sampleApp';

const read = file => readFileSync(path.join(REPOSITORY, file), 'utf8');
const filesIn = (folder, extension) =>
  readdirSync(path.join(REPOSITORY, folder), {recursive: true})
    .filter(name => name.endsWith(extension))
    .map(name => `${folder}/${name}`);
const PAGES = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...filesIn('docs', '.md')];
const SOURCE = filesIn('src', '.ts').map(read).join();
const blocksOf = page =>
  [...read(page).matchAll(/^```(jsonc|js|sh|yaml)\n(.*?)^```/gms)].map(([, language, text]) => ({
    language,
    text,
  }));

/** What a reader would type. Of a recipe's shards, the one that stands for all. */
const commandsOf = text =>
  (text.match(/(?<=^|- |run: |script:\n +- )(npx |git diff|JEST_DEBRIEF_\w+=).*/gm) ?? []).map(line =>
    line
      .replace(/--shard=\$.*/, '--shard=1/1')
      .replace(/npx (--no-install )?jest-debrief/, 'node "$COMMAND"')
      .replace('npx jest', 'node "$JEST"'),
  );

// The recipes of docs/frameworks.md need their frameworks, so the suite in __tests__/frameworks runs that page.
// Those of docs/ci-reuse.md are played whole by ciRecipes.test.ts, and those of docs/monorepos.md by package/monorepos.test.ts.
const RUNNABLE_PAGES = PAGES.filter(
  page =>
    !['docs/frameworks.md', 'docs/ci-reuse.md', 'docs/monorepos.md'].includes(page) &&
    blocksOf(page).length > 0,
);

matrix(RUNNABLE_PAGES)('the configurations and commands of %s run', async page => {
  const thresholds = {global: {lines: 1}};
  const project = createProject({
    ...sampleApp(),
    'jest.config.js': `module.exports = ${JSON.stringify({coverageThreshold: thresholds, reporters: ['jest-debrief']})};`,
    '.gitignore': 'node_modules',
  });
  await runOrThrow('rm', ['jest.config.json'], {cwd: project.dir});
  const {git} = await initRepository(project.dir);
  await git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  const env = {
    COMMAND,
    JEST: path.join(REPOSITORY, 'node_modules/jest/bin/jest.js'),
    TMPDIR: temporaryFolder(),
    GITHUB_STEP_SUMMARY: 'summary.md',
  };
  const ran = [];
  const expectToWork = async line => {
    const {status, output} = await run('sh', ['-c', line], {cwd: project.dir, env});
    // A gate may fail on the sample project. Nothing else may.
    const gateFailed =
      status === 1 && /Tests Failed: 0.*Result: FAILED in \S+ coverage [\w ]+ failed/s.test(output);
    expect([line, status === 0 || gateFailed, output]).toEqual([
      line,
      true,
      expect.not.stringMatching(/Unknown|Could not write|is off/),
    ]);
    ran.push(line);
  };

  const blocks = blocksOf(page);
  if (!blocks[0].text.startsWith('// jest.config.js')) {
    await expectToWork('node "$JEST" --coverage');
  }
  for (const {language, text} of blocks) {
    if (language === 'jsonc') project.write({[text.match(/(?<=^\/\/ ).*/)[0]]: text});
    else if (language !== 'js') for (const line of commandsOf(text)) await expectToWork(line);
    else if (text.startsWith('// jest.config.js')) {
      project.write({'jest.config.js': text});
      await expectToWork('node "$JEST" --coverage');
    } else if (text.includes("test('")) {
      project.write({'sample.test.js': text});
      await expectToWork('node "$JEST" sample');
    } else if (text.includes('jest-debrief/coverage')) {
      project.write({'sample.js': text});
      await expectToWork('node sample.js coverage/coverage-final.json');
    }
  }
  expect(ran.length).toBeGreaterThan(0);
});

const anchorsOf = page =>
  read(page)
    .match(/(?<=^#+ ).*/gm)
    .map(title =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
const exists = (file, anchor) =>
  existsSync(path.join(REPOSITORY, file)) && (!anchor || anchorsOf(file).includes(anchor));
const linksOf = page =>
  [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([text, file, anchor]) => ({
    text: `${page}: ${text}`,
    target: file ? path.join(page, '..', file) : page,
    anchor,
  }));

test('every link between the pages leads to a file, and to a heading', () => {
  const broken = PAGES.flatMap(linksOf).filter(({target, anchor}) => !exists(target, anchor));
  expect(broken.map(({text}) => text)).toEqual([]);
});

test("the manual's index links every page", () => {
  const linked = linksOf('docs/README.md').map(({target}) => target);
  expect(filesIn('docs', '.md').filter(page => !linked.includes(page))).toEqual(['docs/README.md']);
});

test('every page that a message or a comment names exists, with its heading', () => {
  const named = [...SOURCE.matchAll(/(docs\/[\w/-]+\.md)#?([\w-]*)/g)];
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter(([, file, anchor]) => !exists(file, anchor)).map(([text]) => text)).toEqual([]);
});

test('every option is on the options page', () => {
  expect(
    Object.keys(OPTIONS).filter(name => !read('docs/reference/options.md').includes(`\`${name}\``)),
  ).toEqual([]);
});

test('the troubleshooting page quotes messages that the source has', () => {
  const quoted = read('docs/troubleshooting.md').match(/(?<=^\| `)[^`]+/gm);
  expect(quoted.filter(message => !SOURCE.includes(message))).toEqual([]);
});

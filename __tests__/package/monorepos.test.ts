// Follows docs/monorepos.md with the real package managers and task runners.
import {readFileSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY, temporaryFolder} from '../support/files';
import {initRepository} from '../support/git';
import {installedIn} from '../support/installedIn';
import {COMMAND, run, runOrThrow} from '../support/processes';
import {doubling, link, PACKAGES, SHARED, workspaceAt, workspaceFiles} from '../support/workspace';

const tools = installedIn('task-runners', {turbo: '2.11.18', nx: '24.2.1'});
const [INTRODUCTION, ...SECTIONS] = readFileSync(path.join(REPOSITORY, 'docs/monorepos.md'), 'utf8').split(
  /^##+ /m,
);
const sectionOf = title => SECTIONS.find(section => section.startsWith(`${title}\n`));
const commandsIn = title => sectionOf(title).match(/(?<=```sh\n(?:npx )?)(?!npx ).*/g);
const [REMOVE_OLD_FILES, MERGE] = commandsIn('Package by package');

function filesIn(section) {
  const blocks = [...section.matchAll(/^```js\w*\n\/\/ (.*?)\n(.*?)^```/gms)];
  return Object.fromEntries(
    blocks.flatMap(([, name, text]) => PACKAGES.map(each => [name.replace('*', each), text])),
  );
}

async function workspaceFor(title) {
  const parent = temporaryFolder();
  const workspace = workspaceAt(path.join(parent, 'repository'));
  const usesPnpm = title.startsWith('pnpm');
  const files = workspaceFiles(usesPnpm ? 'workspace:*' : '*');
  const manager = usesPnpm ? {'pnpm-workspace.yaml': 'packages: [packages/*]'} : {};
  // Turborepo asks for this field.
  if (title === 'Turborepo') files['package.json'].packageManager = 'npm@11.0.0';
  workspace.write({...files, ...manager, ...filesIn(INTRODUCTION), ...filesIn(sectionOf(title))});
  link(REPOSITORY, path.join(parent, 'node_modules/jest-debrief'));
  link(COMMAND, path.join(parent, 'bin/jest-debrief'));
  const bins = [
    path.join(parent, 'bin'),
    tools('.bin'),
    path.join(REPOSITORY, 'node_modules/.bin'),
    process.env.PATH,
  ];
  const env = {
    PATH: bins.join(path.delimiter),
    TMPDIR: parent,
    TURBO_TELEMETRY_DISABLED: '1',
    TURBO_NO_UPDATE_NOTIFIER: '1',
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    npm_config_update_notifier: 'false',
  };
  const how = {cwd: workspace.dir, env};
  await runOrThrow(
    usesPnpm ? 'pnpm' : 'npm',
    ['install', '--offline', ...(usesPnpm ? [] : ['--no-audit'])],
    how,
  );
  if (title === 'Nx') link(tools('nx'), path.join(workspace.dir, 'node_modules/nx'));
  const shell = line => run('sh', ['-c', line], how);
  return {
    ...workspace,
    ...(await initRepository(workspace.dir)),
    shell,
    test: () => shell(`${REMOVE_OLD_FILES}; ${commandsIn(title)[0]}`),
    merge: () => shell(`${MERGE} --json-file out.json`),
  };
}

test('one run with projects reuses all but the test files that load a change', async () => {
  const title = 'One run, with projects';
  const workspace = await workspaceFor(title);
  expect(await workspace.test()).toMatchObject({status: 0, output: expect.not.stringContaining('Warning')});
  workspace.write({[SHARED]: doubling('n + 2')});
  expect(await workspace.test()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Suspects.*packages\/shared\/src\/index\.js.*Reused: 1 of 3/s),
  });
});

test.each([
  ['npm workspaces', false],
  ['pnpm workspaces', false],
  ['Turborepo', true],
  ['Nx', true],
])('with %s, the merge gives one verdict', async (title, hasCache) => {
  const workspace = await workspaceFor(title);
  const olderPackages = () =>
    workspace.json('out.json').packages.flatMap(each => (each.olderCommit ? each.path : []));
  expect(await workspace.test()).toMatchObject({status: 0, output: expect.not.stringContaining('Warning')});
  expect(await workspace.merge()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Tests Passed: 3'),
  });
  const {coverage} = workspace.json('out.json');

  workspace.write({[SHARED]: doubling('n + 2')});
  await workspace.commit();
  expect((await workspace.test()).status).not.toBe(0);
  expect(await workspace.merge()).toMatchObject({status: 1, stdout: expect.stringContaining('(new)')});
  expect(workspace.json('out.json')).toMatchObject({
    counts: {passed: 2, failed: 1},
    otherChanges: [SHARED],
    coverage,
  });
  expect(olderPackages()).toEqual(hasCache ? ['packages/api'] : []);

  const entry = {file: 'packages/web/src/index.test.js', name: 'prices', until: '2999-01-01'};
  workspace.write({'quarantine.json': {version: 1, tests: [entry]}});
  expect((await workspace.test()).status).toBe(0);
  expect(await workspace.merge()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 quarantined failure'),
  });

  await workspace.commit();
  workspace.write({'babel.config.js': 'module.exports = {};'});
  await workspace.commit();
  await workspace.test();
  await workspace.merge();
  expect(olderPackages()).toEqual([]);

  workspace.write({'packages/web/jest.config.js': 'throw new Error();'});
  await workspace.test();
  expect(await workspace.merge()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no run of packages/web'),
  });
});

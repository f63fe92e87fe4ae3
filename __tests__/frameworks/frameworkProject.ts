import {readFileSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY, temporaryFolder, writeFiles} from '../support/files';
import {installedIn} from '../support/installedIn';
import {run, runOrThrow} from '../support/processes';

/** The code blocks under one heading of docs/frameworks.md, so that the tests run what the page says. */
export function recipeBlocks(heading) {
  const page = readFileSync(path.join(REPOSITORY, 'docs/frameworks.md'), 'utf8');
  const section = page.split(/^## /m).find(text => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, text]) => text);
}

/** Installs a framework and this package's tarball. Returns a function that makes a new project with both. */
export function installFramework(name, dependencies, files) {
  const installed = installedIn(`frameworks-${name}`, dependencies);
  beforeAll(async () => {
    const folder = temporaryFolder();
    const packFlags = ['--silent', '--ignore-scripts', '--pack-destination', folder];
    const {stdout} = await runOrThrow('npm', ['pack', ...packFlags], {cwd: REPOSITORY});
    const tarball = path.join(folder, stdout.trim().split('\n').at(-1));
    const flags = ['--no-save', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];
    await runOrThrow('npm', ['install', ...flags, tarball], {cwd: installed('..')});
  });

  return () => {
    // Jest finds no tests below a node_modules folder, so the project cannot be where the packages are.
    const dir = temporaryFolder(files);
    symlinkSync(installed(), path.join(dir, 'node_modules'));
    const read = file => readFileSync(path.join(dir, file), 'utf8');
    const env = {JEST_DEBRIEF_JSON_FILE: path.join(dir, 'out.json')};
    return {
      read,
      json: file => JSON.parse(read(file)),
      write: changed => writeFiles(dir, changed),
      shell: line => run('sh', ['-c', line], {cwd: dir, env}),
    };
  };
}

/**
 * What every recipe must do. `command` runs the tests with coverage. The project has three tests in two files. In
 * `testFile`, one logs "checking", and the other has `toBe(2)`.
 */
export function testRecipe(newProject, {command, testFile}) {
  test("a passing run writes the page, keeps logs per test, and has Jest's coverage totals", async () => {
    const project = newProject();
    const result = await project.shell(`${command.trim()} --coverageReporters=json-summary`);
    expect(result).toMatchObject({status: 0, output: expect.not.stringContaining('jest-debrief:')});
    expect(project.read('report.html')).toContain('Tests: 3, Passes: 3, Failures: 0');

    const {coverage, testFiles, warnings} = project.json('out.json');
    expect(warnings).toEqual([]);
    const logs = testFiles.flatMap(file => file.tests).flatMap(({logs}) => logs);
    expect(logs).toMatchObject([{message: 'checking'}]);

    const {lines, statements, functions, branches} = project.json('coverage/coverage-summary.json').total;
    expect(lines.covered).toBeGreaterThan(0);
    expect(lines.covered).toBeLessThan(lines.total);
    expect(coverage.total).toMatchObject({lines, statements, functions, branches});
  });

  test('a failing run points to the line, and its rerun command runs only the failure', async () => {
    const project = newProject();
    const source = project.read(testFile).replace('toBe(2)', 'toBe(3)');
    project.write({[testFile]: source});
    const line = source.split('\n').findIndex(text => text.includes('toBe(3)')) + 1;

    const result = await project.shell(command);
    expect(result.status).toBe(1);
    expect(result.stdout).toContain(` ${testFile}:${line}:`);

    const [, rerunCommand] = /^Rerun: (.*)/m.exec(result.stdout);
    const rerun = await project.shell(rerunCommand);
    expect(rerun.status).toBe(1);
    expect(rerun.output).toMatch(/^Tests: +1 failed, 1 skipped, 2 total/m);
    expect(rerun.stdout).toMatch(/^Rerun: /m);
  });
}

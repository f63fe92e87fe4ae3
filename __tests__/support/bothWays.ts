import {existsSync, readdirSync, readFileSync, rmSync} from 'node:fs';
import path from 'node:path';

/** Every option of ours that works while the tests run. */
export const EVERYTHING_ON = {
  fastCoverage: true,
  profileImports: true,
  historyFile: 'history.json',
  jsonFile: 'report.json',
};

/** Each test's status in Jest's own `--json` output, by file. */
export const statusesOf = ({testResults}) =>
  Object.fromEntries(
    testResults.map(({name, status, assertionResults}) => [
      name,
      [status, ...assertionResults.map(test => `${test.fullName}: ${test.status}`)],
    ]),
  );

async function outcomeOf(project, args, env) {
  const snapshotFolder = path.join(project.dir, '__snapshots__');
  // Without its record of times, Jest runs the files in the same order, and with workers if it is given some.
  for (const folder of [snapshotFolder, project.json('jest.config.json').cacheDirectory]) {
    rmSync(folder, {recursive: true, force: true});
  }
  const {status, stderr} = await project.jest([...args, '--json', '--outputFile=jest.json'], {env});
  const results = project.json('jest.json');
  const names = existsSync(snapshotFolder) ? readdirSync(snapshotFolder) : [];
  return {
    status,
    statuses: statusesOf(results),
    snapshots: Object.fromEntries(
      names.map(name => [name, readFileSync(path.join(snapshotFolder, name), 'utf8').split('\n')]),
    ),
    openHandles: results.openHandles.length,
    coverage: Object.values(results.coverageMap ?? {})
      .map(({path, s, b, f}) => ({path, s, b, f}))
      .sort((a, b) => (a.path < b.path ? -1 : 1)),
    complaint: /did not exit|fastCoverage is off/.exec(stderr)?.[0],
  };
}

/** Runs the project with plain Jest and then with all of ours, expects the same outcome, and returns it. */
export async function expectSameBothWays(project, args, {config = {}, env = {}, withRunner = false} = {}) {
  project.configure({}, {...config, reporters: ['default']});
  const plain = await outcomeOf(project, args, env);
  project.configure(EVERYTHING_ON, {...config, setupFilesAfterEnv: ['jest-debrief/setup']});
  expect(await outcomeOf(project, args, env)).toEqual(plain);

  // The comparison would mean nothing if the setup file had turned itself off.
  const {warnings, testFiles} = project.json('report.json');
  expect(warnings.filter(warning => !warning.includes('cannot time native ES modules'))).toEqual([]);
  expect(testFiles.flatMap(file => [file, ...file.tests]).some(owner => owner.logs.length > 0)).toBe(true);

  if (withRunner) {
    project.configure({jsonFile: 'report.json'}, {...config, runner: 'jest-debrief/runner'});
    expect(await outcomeOf(project, args, env)).toEqual(plain);
    // Such a file was tracked from start to end.
    expect(project.json('report.json').testFiles.map(file => file.whyRan)).toContain(
      'there was no stored result',
    );
  }
  return plain;
}

import {readFileSync} from 'node:fs';
import path from 'node:path';
import quickConfig from '../../jest.quick.config';
import {EVERYTHING_ON, expectSameBothWays, statusesOf} from '../support/bothWays';
import {REPOSITORY, temporaryFolder} from '../support/files';
import {installedIn} from '../support/installedIn';
import {run} from '../support/processes';
import {createProject, JEST} from '../support/project';
import {sensitiveEsModuleTests, sensitiveTests} from '../support/sensitiveTests';

const passedCount = ({statuses}) =>
  Object.values(statuses)
    .flat()
    .filter(line => line.endsWith(': passed')).length;

// Jest 30.0 runs concurrent tests and compares promises as 29 does, and later releases of 30 do not.
describe.each(['25', '26', '27', '28', '29', '30.0', '30'])(
  'no test can tell that we are there, under Jest %s',
  version => {
    const major = parseInt(version);
    const packages = {jest: `~${version}`, ...(major >= 28 && {'jest-environment-jsdom': `~${version}`})};
    const jestBin = installedIn(`same-results-${version}`, packages)('jest/bin/jest.js');
    const config = {testEnvironment: 'node', collectCoverageFrom: ['src/*.js'], transform: {}};

    test.each([
      [['--maxWorkers=2', '--coverage']],
      [['--runInBand', '--silent', '--coverage']],
      [['--verbose', '--detectOpenHandles']],
    ])('with %j', async args => {
      const withRunner = major >= 29 && !args.includes('--detectOpenHandles');
      const outcome = await expectSameBothWays(createProject(sensitiveTests(), {jestBin}), args, {
        config,
        withRunner,
      });
      expect(outcome.status).toBe(1);
      expect(passedCount(outcome)).toBeGreaterThan(30);
    });

    // Before Jest 29 it needs a native add-on.
    if (major >= 29) {
      test('with --detectLeaks', async () => {
        const args = ['--runInBand', '--detectLeaks', '--coverage'];
        const compare = () => expectSameBothWays(createProject(sensitiveTests(), {jestBin}), args, {config});
        // On a busy machine, plain Jest now and then reports a leak that is none. A leak of ours would show both times.
        const outcome = await compare().catch(compare);
        expect(outcome.status).toBe(1);
        expect(passedCount(outcome)).toBeGreaterThan(10);
      });
    }

    test('with native ES modules', async () => {
      const project = createProject(sensitiveEsModuleTests(), {jestBin});
      const env = {NODE_OPTIONS: '--experimental-vm-modules'};
      expect(passedCount(await expectSameBothWays(project, ['--coverage'], {config, env}))).toBeGreaterThan(
        1,
      );
    });
  },
);

test("this repository's quick tests end the same both ways", async () => {
  const folder = temporaryFolder();
  const outcomeWith = async more => {
    const config = {
      ...quickConfig,
      rootDir: REPOSITORY,
      coverageDirectory: folder,
      coverageReporters: [],
      ...more,
    };
    const outputFile = path.join(folder, 'jest.json');
    const args = [
      JEST,
      '--config',
      JSON.stringify(config),
      '--coverage',
      '--json',
      `--outputFile=${outputFile}`,
    ];
    const {status} = await run(process.execPath, args, {cwd: REPOSITORY});
    return {status, statuses: statusesOf(JSON.parse(readFileSync(outputFile, 'utf8')))};
  };
  const inFolder = name => path.join(folder, name);
  const options = {
    ...EVERYTHING_ON,
    historyFile: inFolder('history.json'),
    jsonFile: inFolder('report.json'),
    htmlFile: false,
  };

  const plain = await outcomeWith({});
  const ours = await outcomeWith({
    reporters: ['default', ['<rootDir>/dist/index.js', options]],
    setupFilesAfterEnv: ['<rootDir>/dist/setup.js'],
  });
  expect(ours).toEqual(plain);
  expect(passedCount(plain)).toBeGreaterThan(200);
  expect(JSON.parse(readFileSync(inFolder('report.json'), 'utf8')).warnings).toEqual([]);
});

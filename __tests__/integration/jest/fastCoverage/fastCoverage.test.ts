import path from 'node:path';
import {awkwardApp, coverageProject, expectSameCoverage} from '../../../support/fastCoverageSamples';
import {REPOSITORY} from '../../../support/files';
import {longTest, matrix} from '../../../support/longTests';
import {TRANSFORMS} from '../../../support/project';
import {sampleApp} from '../../../support/sampleApp';
import {SETUP} from '../../../support/setupSamples';

describe('fastCoverage gives the coverage of Jest alone', () => {
  longTest('with reloaded modules, afterAll, and files that skip, fail or throw', async () => {
    await expectSameCoverage(coverageProject(awkwardApp()), [['-i'], ['--maxWorkers=2']]);
  });

  test('where projects instrument one file in different ways', async () => {
    const projects = ['babel-jest', '@swc/jest'].map(name => ({
      ...SETUP,
      ...TRANSFORMS[name],
      displayName: name,
    }));
    // Without untested files: which project's maps those get is a race in Jest itself.
    const config = {projects, collectCoverageFrom: []};
    await expectSameCoverage(coverageProject(sampleApp(), {config}));
  });
});

describe('fastCoverage turns itself off, and says so once', () => {
  const testText = "test('t', () => { require('./src/one'); });";
  const project = coverageProject({
    'src/one.js': 'module.exports = 1;',
    'a.test.js': testText,
    'b.test.js': testText,
    'other.js': 'module.exports = class {};',
    'runner.js': `module.exports = require(${JSON.stringify(path.join(REPOSITORY, 'node_modules/jest-runner'))});`,
  });

  matrix([
    ['another reporter', {reporters: ['./other.js', 'jest-debrief']}],
    ['the runner is', {runner: './runner.js'}],
    ['the coverage provider is v8', {coverageProvider: 'v8'}],
    ['setupFilesAfterEnv does not list', {setupFilesAfterEnv: []}],
  ])('%s', async (reason, config) => {
    project.configure({}, {...SETUP, ...config});
    const {status, output, copiedByJest} = await project.cover(true, ['-i']);

    expect(status).toBe(0);
    expect(output.match(/fastCoverage is off.*/g)).toEqual([expect.stringContaining(reason)]);
    expect(copiedByJest).toBe(config.coverageProvider !== 'v8');
  });
});

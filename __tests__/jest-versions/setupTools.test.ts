import {readFileSync} from 'node:fs';
import {awkwardApp, coverageProject, expectSameCoverage} from '../support/fastCoverageSamples';
import {installedIn} from '../support/installedIn';
import {TRANSFORMS} from '../support/project';
import {sampleApp} from '../support/sampleApp';
import {fileIn, LOGGING, LOGS_BY_TEST, logsOf, PNG, projectWithSetup} from '../support/setupSamples';

const installed = installedIn('setup-tools', {
  'jest-environment-jsdom': '^30',
  'jest-image-snapshot': '^6',
  pino: '^9',
});

test('logs and attachments work under jsdom', async () => {
  const project = projectWithSetup(
    {
      'logging.test.js': LOGGING,
      'page.test.js': `test('page', () => {
  require('jest-debrief/setup').attach('bytes', new Uint8Array(3));
  window.alert('jsdom complains of this');
});`,
    },
    {config: {testEnvironment: installed('jest-environment-jsdom')}},
  );
  await project.jest(['-i']);
  const report = project.json('report.json');

  expect(logsOf(fileIn(report, 'logging.test.js'))).toEqual(LOGS_BY_TEST);
  expect(fileIn(report, 'page.test.js').tests[0]).toMatchObject({
    logs: [{type: 'error', message: expect.stringContaining('alert')}],
    attachments: [{name: 'bytes', bytes: 3}],
  });
});

test("with the manual's destination, pino's output is beside its test", async () => {
  const [destination] = /\{write: .*\}/.exec(readFileSync(`${__dirname}/../../docs/setup.md`, 'utf8'));
  const logger = `require(${JSON.stringify(installed('pino'))})({}, ${destination})`;
  const project = projectWithSetup({
    'a.test.js': `const log = ${logger};\ntest('t', () => log.info('saved'));`,
  });
  await project.jest();
  expect(fileIn(project.json('report.json'), 'a.test.js').tests[0].logs).toMatchObject([
    {message: expect.stringContaining('"msg":"saved"')},
  ]);
});

test('a failed jest-image-snapshot comparison has its diff attached', async () => {
  const project = projectWithSetup({
    '__image_snapshots__/logo.png': PNG,
    'a.test.js': `const {PNG} = require(${JSON.stringify(installed('pngjs'))});
expect.extend({toMatchImageSnapshot: require(${JSON.stringify(installed('jest-image-snapshot'))}).toMatchImageSnapshot});
test('logo', () => {
  const image = new PNG({width: 1, height: 1});
  image.data.set([0, 0, 255, 255]);
  expect(PNG.sync.write(image)).toMatchImageSnapshot({customSnapshotIdentifier: 'logo'});
});`,
  });
  await project.jest([], {env: {FORCE_COLOR: '1'}});

  expect(project.json('report.json').testFiles[0].tests[0].attachments).toEqual([
    {name: 'logo-diff.png', contentType: 'image/png', bytes: expect.any(Number)},
  ]);
});

describe('fastCoverage gives the coverage of Jest alone', () => {
  test.each(['ts-jest', '@swc/jest'])('with %s', async name => {
    await expectSameCoverage(coverageProject(awkwardApp(), {config: TRANSFORMS[name]}));
  });

  test('with ES modules', async () => {
    const project = coverageProject({...sampleApp('esm'), 'package.json': {type: 'module'}});
    await expectSameCoverage(project, [['-i']], '--experimental-vm-modules');
  });

  test('when a worker crashes', async () => {
    const project = coverageProject({
      ...sampleApp(),
      'test/crash.test.js':
        "require('../src/sign').sign(1); test('t', () => { process.kill(process.pid, 'SIGKILL'); });",
    });
    const plain = await project.cover(false, ['--maxWorkers=2', '--reporters=default']);
    const fast = await project.cover(true, ['--maxWorkers=2']);

    expect(fast).toMatchObject({status: 1, copiedByJest: false, coverage: plain.coverage});
    expect(fast.stderr).toContain('SIGKILL');
  });
});

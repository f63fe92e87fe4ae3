import {debriefIn} from '../../support/commandLine';

const jestJson = (name, failureMessages) => ({
  startTime: 1,
  testResults: [
    {
      name,
      status: 'failed',
      assertionResults: [{title: 't', ancestorTitles: [], status: 'failed', failureMessages}],
    },
  ],
});

test('a failure without a message is a failure', async () => {
  expect(await debriefIn({'j.json': jestJson('a.test.js', [null])}, 'merge j.json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Tests Failed: 1'),
  });
});

test('a failure from Windows has its location', async () => {
  const file = 'C:\\ci\\test\\a.test.js';
  const {stdout} = await debriefIn(
    {'j.json': jestJson(file, [`Error: no\n    at Object.<anonymous> (${file}:3:7)`])},
    'merge j.json --root C:\\ci',
  );
  expect(stdout).toContain("'t' test/a.test.js:3:7");
});

describe("with a package manager's lines around it", () => {
  const BANNER = '\n> app@1.0.0 test\n> jest --json\n\n';
  const JSON_LINE = `${JSON.stringify(jestJson('a.test.js', ['no']))}\n`;

  test('it is read', async () => {
    const {stdout} = await debriefIn(
      {'j.json': `${BANNER}${JSON_LINE} ELIFECYCLE  Test failed.\n`},
      'merge j.json',
    );
    expect(stdout).toContain('Tests Failed: 1');
  });

  test('a second run in the same file is not lost in silence', async () => {
    expect(await debriefIn({'j.json': (BANNER + JSON_LINE).repeat(2)}, 'merge j.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('more follows the end of the document'),
    });
  });
});

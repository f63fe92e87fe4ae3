import {readdirSync} from 'node:fs';
import path from 'node:path';
import {temporaryFolder} from '../../../support/files';
import {attachedNamesOf, fileIn, PNG, projectWithSetup} from '../../../support/setupSamples';

const ATTACH = "const {attach} = require('jest-debrief/setup');";

// The notes on failures are there to stay, for `diagnose`.
const leftInCache = project =>
  readdirSync(project.json('jest.config.json').cacheDirectory).filter(name =>
    /debrief(?!-failures)/.test(name),
  );

describe('attach', () => {
  const outside = path.join(temporaryFolder({'secret.png': PNG}), 'secret.png');
  const diffAt = file => `() => { throw new Error('Differs.\\nSee diff for details: ' + ${file}); }`;
  let project, report;
  const attachedBy = (file, title) =>
    fileIn(report, file).tests.find(test => test.title === title).attachments;

  beforeAll(async () => {
    project = projectWithSetup({
      'shot.png': PNG,
      'fake.png': 'a password',
      'kinds.test.js': `${ATTACH} const fs = require('fs');
attach('of the file', 'text');
test('kinds', () => {
  attach('note', 'héllo');
  attach('state', '{}', 'application/json');
  attach('page.html', '<p>');
  attach('shot', fs.readFileSync('shot.png'));
  attach('part', new Uint16Array(new ArrayBuffer(8), 2, 2));
  attach('buffer', new ArrayBuffer(3));
  fs.writeFileSync('gone.csv', 'a,b');
  attach('table', {path: 'gone.csv'});
  fs.rmSync('gone.csv');
});
test('mistakes', () => {
  attach('missing', {path: 'nowhere.png'});
  attach('folder', {path: '.'});
  attach('number', 7);
  attach('large', Buffer.alloc(5000001));
});
test('many', () => { for (let i = 0; i < 150; i++) attach('n', 'text'); });
test('after resetModules', () => { jest.resetModules(); process.env = {}; require('jest-debrief/setup').attach('again', ''); });`,
      'module.test.mjs':
        "import {attach} from 'jest-debrief/setup'; test('esm', () => attach('imported', 'text'));",
      'diffs.test.js': `test('inside', ${diffAt("__dirname + '/shot.png'")});
test('outside', ${diffAt(JSON.stringify(outside))});
test('linked', ${diffAt(`(require('fs').symlinkSync(${JSON.stringify(outside)}, 'link.png'), 'link.png')`)});
test('not an image', ${diffAt("'fake.png'")});`,
    });
    await project.jest(['-i'], {env: {NODE_OPTIONS: '--experimental-vm-modules'}});
    report = project.json('report.json');
  });

  test('takes text, bytes and files, and finds their types', () => {
    expect(attachedBy('kinds.test.js', 'kinds')).toEqual([
      {name: 'note', contentType: 'text/plain', bytes: 6},
      {name: 'state', contentType: 'application/json', bytes: 2},
      {name: 'page.html', contentType: 'text/html', bytes: 3},
      {name: 'shot', contentType: 'image/png', bytes: PNG.length},
      {name: 'part', contentType: 'application/octet-stream', bytes: 4},
      {name: 'buffer', contentType: 'application/octet-stream', bytes: 3},
      {name: 'table', contentType: 'text/csv', bytes: 3},
    ]);
  });

  test('works outside a test, after jest.resetModules, and from an ES module', () => {
    const names = attachedNamesOf(fileIn(report, 'kinds.test.js'));
    expect(names).toContainEqual(['(file)', ['of the file']]);
    expect(names).toContainEqual(['after resetModules', ['again']]);
    expect(attachedNamesOf(fileIn(report, 'module.test.mjs'))).toEqual([['esm', ['imported']]]);
  });

  test('says what it could not keep, and fails no test', () => {
    expect(fileIn(report, 'kinds.test.js').status).toBe('passed');
    expect(attachedBy('kinds.test.js', 'mistakes').map(({problem}) => problem)).toEqual([
      'nowhere.png does not exist.',
      '. is not a file.',
      'Its body must be text, bytes or {path}, but is 7.',
      'It is over the limit of 5 MB for one attachment.',
    ]);
    expect(
      attachedBy('kinds.test.js', 'many')
        .slice(99)
        .map(({problem}) => problem),
    ).toEqual([undefined, 'A test keeps only its first 100 attachments.']);
    expect(report.warnings).toEqual([expect.stringContaining('8 attachments could not be kept')]);
  });

  test("reads a failure's diff only if it is an image inside the project", () => {
    expect(fileIn(report, 'diffs.test.js').tests.map(test => test.attachments)).toMatchObject([
      [{name: 'shot.png', contentType: 'image/png', bytes: PNG.length}],
      [{bytes: 0, problem: 'It is outside the project.'}],
      [{bytes: 0, problem: 'It is outside the project.'}],
      [{bytes: 0, problem: 'It is not an image.'}],
    ]);
  });

  test('leaves no temporary file', () => expect(leftInCache(project)).toEqual([]));
});

test("equal bodies count once towards the run's limit", async () => {
  const attaching = fills =>
    `${ATTACH} test('t', () => ${JSON.stringify(fills)}.forEach(fill => attach('a', Buffer.alloc(5e6, fill))));`;
  const project = projectWithSetup(
    {'a.test.js': attaching([1, 2, 3, 4, 5, 6]), 'b.test.js': attaching([1, 7, 8, 9, 10, 11])},
    // The page would take seconds to compress them.
    {options: {htmlFile: false}},
  );
  const {status} = await project.jest(['-i']);
  const attachments = project.json('report.json').testFiles.flatMap(file => file.tests[0].attachments);

  expect(status).toBe(0);
  expect(attachments.flatMap(({problem}) => problem ?? [])).toEqual([
    'The run is at its limit of 50 MB of attachments.',
  ]);
});

test('a process that exits before it has read a capture removes it', async () => {
  const project = projectWithSetup(
    {
      'a.test.js': "test('a', () => console.log('text'));",
      'exits.js': `module.exports = class {
  onTestResult() { console.log('files:', require('fs').readdirSync('../cache', {recursive: true}).filter(name => /^jest-debrief.*\\/[\\da-f]{32}$/.test(name)).length); process.exit(3); }
};`,
    },
    {config: {reporters: ['./exits.js', 'jest-debrief']}},
  );
  const {stdout} = await project.jest();

  expect(stdout).toContain('files: 1');
  expect(leftInCache(project)).toEqual([]);
});

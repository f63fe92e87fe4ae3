import {textSummary} from '../../../src/output/text/textSummary';
import {summarize} from '../../../src/summary/summarize';
import {failedTest, reportOf, testFile} from '../../support/builders';

const OUTPUTS = ['Shard file', 'JSON', 'JUnit', 'Markdown', 'Sonar', 'Report'].map(label => ({
  label,
  path: 'out',
}));
const printed = async (run, outputs = []) =>
  textSummary(await summarize(reportOf(run)), {colour: false, slowCount: 3, outputs});
const failureSection = async run => (await printed(run)).split(/^(?:-{20} |No suspects).*\n/m)[2];
const many = (count, make) => Array.from({length: count}, (_, i) => make(i));
const SOURCE = many(30, i => `code(${i + 1});`).join('\n');
const sourcesOf = (...paths) => new Map(paths.map(path => [path, SOURCE]));
const mismatch = (path, line) =>
  `Error: expect(received).toBe(expected) // Object.is equality\n\nExpected: true\nReceived: false\n    at Object.<anonymous> (${path}:${line}:1)`;

function runOf(fileCount, testsOf) {
  const paths = many(fileCount, i => `src/f${i}.test.js`);
  return {
    files: paths.map(path => testFile(path, testsOf(path))),
    sources: sourcesOf(...paths, 'src/vat.js'),
  };
}

test('a failure shows its line of code, and its location once', async () => {
  expect(await failureSection(runOf(1, path => [failedTest('pays', mismatch(path, 9))]))).toBe(`\
✖ 'pays' src/f0.test.js:9:1
  Error: expect(received).toBe(expected) // Object.is equality
  Expected: true
  Received: false
       7 | code(7);
       8 | code(8);
    >  9 | code(9);
      10 | code(10);
      11 | code(11);
`);
});

test('a failure in another file says whose code it shows', async () => {
  const error = path => `Error: no rate\n    at rate (src/vat.js:1:1)\n    at ${path}:5:1`;
  expect(await failureSection(runOf(1, path => [failedTest('pays', error(path))]))).toBe(`\
✖ 'pays' src/f0.test.js
  Error: no rate
    at src/vat.js:1:1
    > 1 | code(1);
      2 | code(2);
      3 | code(3);
    at src/f0.test.js:5:1
`);
});

test('an error from afterEach does not move the place of a group', async () => {
  const errors = (path, received) => [
    mismatch(path, 9).replace('false', received),
    `Error: not cleaned up\n    at Object.<anonymous> (${path}:3:1)`,
  ];
  const run = runOf(1, path => ['0', '1'].map(value => failedTest(value, '', {errors: errors(path, value)})));
  expect(await failureSection(run)).toContain('2 failures from src/f0.test.js:9:1');
});

const longDiff = path =>
  ['Error: expect(received).toEqual(expected)', '', ...many(40, i => `- ${i}`), ...many(40, i => `+ ${i}`)]
    .concat(many(9, i => `    at step${i} (${path}:${i + 1}:1)`))
    .join('\n');
const LOGS = {logs: many(30, i => ({type: 'log', message: `step ${i}`}))};

test.each([
  ['a cause each', path => [failedTest('t', mismatch(path, 9))]],
  ['long messages and logs', path => [failedTest('t', longDiff(path), LOGS)]],
  ['ten causes each', path => many(10, i => failedTest(`t${i}`, mismatch(path, i + 1)))],
  [
    'one cause',
    path =>
      many(10, i => failedTest(`t${i}`, `Error: no rate\n    at src/vat.js:3:1\n    at ${path}:${i + 1}:1`)),
  ],
])('24 failing files with %s are all named, in 100 lines', async (_, testsOf) => {
  const run = runOf(24, testsOf);
  const lines = (await printed(run, OUTPUTS)).split('\n');
  expect(lines.length).toBeLessThanOrEqual(100);
  const headings = lines.filter(line => line.startsWith('✖')).join();
  expect(run.files.filter(file => !headings.includes(file.path))).toEqual([]);
  expect(lines.filter(line => /^ +> +\d+ \| code/.test(line)).length).toBeGreaterThan(0);
});

test('a cause that gets one line has its code and its values', async () => {
  expect(await printed(runOf(24, path => [failedTest('t', mismatch(path, 9))]))).toContain(
    "\n✖ 't' src/f23.test.js:9:1 → code(9); | Expected: true | Received: false\n",
  );
});

test('past 50 files, the rest are counted', async () => {
  const summary = await printed(runOf(62, path => many(2, i => failedTest(`t${i}`, mismatch(path, 9)))));
  expect(new Set(summary.match(/(?<=^✖ .*)src\/f\d+/gm)).size).toBe(50);
  expect(summary).toContain('… and 24 more failures, with 12 more failing files\n');
});

test('500 different failures in one file fit in 100 lines, and are all counted', async () => {
  const summary = await printed({
    files: [
      testFile(
        'a.test.js',
        many(500, i => failedTest(`t${i}`, mismatch('a.test.js', i + 1))),
      ),
    ],
  });
  expect(summary.split('\n').length).toBeLessThanOrEqual(100);
  const named = summary.match(/^✖/gm).length;
  expect(named).toBeGreaterThanOrEqual(24);
  expect(summary).toContain(`… and ${500 - named} more failures\n`);
});

test('one error prints once, under its files', async () => {
  const error = i => `Error: no database\n    at connect (src/db.js:1:1)\n    at a.test.js:${i + 1}:1`;
  const summary = await printed({
    files: [
      testFile(
        'a.test.js',
        many(500, i => failedTest(`t${i}`, error(i))),
      ),
    ],
  });
  expect(summary.match(/no database/g)).toHaveLength(1);
  expect(summary).toContain(
    "✖ 't0' a.test.js (and 499 more in this file)\n  500 failures with the same error.",
  );
});

test("a long failure keeps 20 lines and 5 frames, only the user's", async () => {
  const frames = [
    ...many(4, i => `    at lib (node_modules/pg/index.js:${i + 1}:1)`),
    ...many(7, i => `    at mine (a.test.js:${i + 1}:1)`),
  ];
  const error = [...many(25, i => `line ${i + 1}`), ...frames].join('\n');
  const section = await failureSection({files: [testFile('a.test.js', [failedTest('t', error)])]});
  expect(section).toContain('  line 20\n  … 5 more lines cut\n');
  expect(section.match(/[\w./]+:\d+(?=:1)/g)).toEqual(many(5, i => `a.test.js:${i + 1}`));
});

test('the rerun command, the result and the report are the last lines, however much else there is', async () => {
  const run = {
    ...runOf(3, path => [failedTest('t', mismatch(path, 9))]),
    warnings: many(30, String),
    incomplete: many(30, String),
  };
  const lastLines = (await printed(run, OUTPUTS)).split('\n').slice(-3);
  expect(lastLines.map(line => line.split(':')[0])).toEqual(['Rerun', 'Result', 'Report']);
});

test("a logged error shows its message, and a file's logs are labelled as the file's", async () => {
  const logged = ['Error: connection refused', ...many(10, i => `    at f (src/db.js:${i + 1}:1)`)].join(
    '\n',
  );
  const tests = [
    failedTest('a', mismatch('a.test.js', 1), {logs: [{type: 'error', message: logged}]}),
    failedTest('b', mismatch('a.test.js', 2)),
  ];
  const summary = await printed({
    files: [testFile('a.test.js', tests, {logs: [{type: 'log', message: 'seeding'}]})],
  });
  expect(summary).toContain(
    "  The file's logs:\n    console.log: seeding\n  Its logs:\n    console.error: Error: connection refused\n\n",
  );
  expect(summary.match(/seeding/g)).toHaveLength(1);
});

test('a table at the end of a message is no code frame', async () => {
  const rows = many(40, i => `      ${i} | user`);
  const section = rest =>
    failureSection(
      runOf(1, path => [failedTest('t', ['Error: rows', ...rows, ...rest, `    at ${path}:1:1`].join('\n'))]),
    );
  expect(await section([])).toContain('0 | user');
  expect(await section(['(40 rows)'])).toContain('0 | user');
});

test('one large object does not hide the log before it', async () => {
  const logs = [
    {type: 'error', message: 'refused'},
    {type: 'log', message: many(30, String).join('\n')},
  ];
  expect(await printed(runOf(1, path => [failedTest('t', mismatch(path, 1), {logs})]))).toContain(
    'console.error: refused',
  );
});

test("a failed toThrow shows the test's line first, and each frame once", async () => {
  const error = path =>
    `Error: expect(received).toThrow(expected)\n\nExpected substring: "a"\nReceived message:   "b"\n\n    > 1 | code(1);\n        | ^\n\n      at rate (src/vat.js:1:1)\n      at ${path}:30:2\n      at Object.<anonymous> (${path}:30:5)\n    at Object.<anonymous> (${path}:30:5)`;
  expect(await failureSection(runOf(1, path => [failedTest('t', error(path))]))).toBe(`\
✖ 't' src/f0.test.js:30:5
  Error: expect(received).toThrow(expected)
  Expected substring: "a"
  Received message:   "b"
      28 | code(28);
      29 | code(29);
    > 30 | code(30);
    at src/vat.js:1:1
    > 1 | code(1);
      2 | code(2);
      3 | code(3);
`);
});

test('in the brief summary, one failure with a long message and logs fits in 30 lines, with the line of its file', async () => {
  const report = reportOf(runOf(1, path => [failedTest('t', longDiff(path), LOGS)]));
  const summary = textSummary(await summarize(report), {
    isBrief: true,
    colour: false,
    slowCount: 3,
    outputs: OUTPUTS,
  });
  expect(summary.split('\n').length).toBeLessThan(30);
  expect(summary).toMatch(/\n {2}- 0\n.*\n {2}\+ 0\n.*console.log: step 29\n/s);
});

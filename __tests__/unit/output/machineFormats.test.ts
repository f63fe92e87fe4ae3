import {readFileSync, statSync} from 'node:fs';
import path from 'node:path';
import {unevaluatedGate} from '../../../src/gates/plannedGate';
import {appendGithubSummary} from '../../../src/output/githubSummary';
import {jsonReport} from '../../../src/output/jsonReport';
import {junitReport} from '../../../src/output/junitReport';
import {markdownReport} from '../../../src/output/markdown/markdownReport';
import {sonarReport} from '../../../src/output/sonarReport';
import {summarize} from '../../../src/summary/summarize';
import {failedTest, fileWithHits, reportOf, testCase, testFile} from '../../support/builders';
import {temporaryFolder} from '../../support/files';
import {parseXml} from '../../support/parseXml';

const REPORT = reportOf({
  endTime: 2500,
  coverage: {files: new Map([['__proto__', fileWithHits([1, 0, 1])]])},
  files: [
    testFile(
      'a.test.js',
      [
        testCase('twin', {ancestors: ['cart'], durationMs: 1500}),
        testCase('twin', {ancestors: ['cart']}),
        testCase('lucky', {attempts: 3, retryErrors: ['Error: first\n    at a.test.js:1:1']}),
        failedTest('fails', 'Error: \x1b[31mno\x1b[39m\n    at a.test.js:2:1', {attempts: 2}),
        testCase('off', {status: 'skipped', durationMs: null}),
        testCase('later', {status: 'pending', durationMs: null}),
      ],
      {project: 'web'},
    ),
    testFile('b.test.js', [], {error: 'SyntaxError: oops'}),
  ],
});

const HOSTILE = ']]></a>&amp; "q" ``` | @team\x00\x1b[2J\ud800\uffff\nnext';
const SPELLED = ']]></a>&amp; "q" ``` | @team\\x00\\x1b[2J\\ud800\\uffff\nnext';
const HOSTILE_REPORT = {
  ...reportOf(
    {files: [testFile(HOSTILE, [failedTest(HOSTILE, HOSTILE)], {logs: [{type: 'log', message: HOSTILE}]})]},
    [unevaluatedGate('gate', 'failed', HOSTILE)],
  ),
  title: HOSTILE,
};

const json = report => JSON.parse([...jsonReport(report)].join(''));
const junit = report => parseXml([...junitReport(report)].join(''));

describe('JSON', () => {
  test('has the verdict, counts, coverage and tests', () => {
    const result = json(REPORT);
    expect(result).toMatchObject({version: 1, success: false, thresholds: null, incomplete: false});
    expect(result.counts).toEqual({
      suites: 2,
      brokenSuites: 1,
      reusedSuites: 0,
      quarantined: 0,
      tests: 6,
      passed: 3,
      failed: 1,
      skipped: 1,
      pending: 1,
      flaky: 1,
    });
    expect(Object.entries(result.coverage.files)).toEqual([['__proto__', result.coverage.total]]);
    expect(result.coverage.total.lines).toEqual({total: 3, covered: 2, skipped: 0, pct: 66.66});
    expect(result.testFiles[0].tests[2]).toMatchObject({
      title: 'lucky',
      status: 'passed',
      flaky: true,
      attempts: 3,
    });
    expect(result.testFiles[0].tests[3].errors).toEqual(['Error: no\n    at a.test.js:2:1']);
  });

  test('keeps text exactly, and has null for coverage that was off', () => {
    expect(json(HOSTILE_REPORT)).toMatchObject({
      title: HOSTILE,
      coverage: null,
      testFiles: [{tests: [{title: HOSTILE}]}],
    });
  });
});

describe('JUnit', () => {
  test('has a suite per file, with unique case names, retries, and an error for a suite that failed to run', () => {
    const elements = junit(REPORT);
    expect(elements[0]).toMatchObject({
      tag: 'testsuites',
      tests: '7',
      failures: '1',
      errors: '1',
      skipped: '2',
      time: '2.500',
    });
    expect(elements[2]).toMatchObject({
      classname: '[web].a_test_js',
      name: 'cart › twin',
      file: 'a.test.js',
      time: '1.500',
    });
    expect(elements[3].name).toBe('cart › twin (2)');
    expect(
      elements
        .filter(({tag}) => !/^(test|stack)/.test(tag))
        .map(({parent, tag, message}) => [parent, tag, message]),
    ).toEqual([
      ['lucky', 'flakyFailure', 'Error: first'],
      ['lucky', 'flakyFailure', 'Attempt 2 failed'],
      ['fails', 'failure', 'Error: no'],
      ['fails', 'rerunFailure', 'Attempt 1 failed'],
      ['off', 'skipped', undefined],
      ['later', 'skipped', 'todo'],
      ['Suite failed to run', 'error', 'SyntaxError: oops'],
    ]);
  });

  test('parses whatever the text, and gives it back', () => {
    const elements = junit(HOSTILE_REPORT);
    expect(elements.slice(0, 3).map(({name}) => name)).toEqual([SPELLED, SPELLED, SPELLED]);
    expect(elements.filter(({tag}) => tag === 'failure').map(({text}) => text)).toEqual([SPELLED, SPELLED]);
  });

  test('names stay unique, files start from the repository, and Jenkins sees folder and file', () => {
    const tests = ['a', 'a', 'a (2)'].map((title, i) =>
      testCase(title, {location: {line: i + 1, column: 1}}),
    );
    const report = reportOf({
      origin: {folder: 'packages/app/'},
      files: [testFile('src/v1.2/a.test.js', tests)],
    });
    expect(junit(report).filter(({tag}) => tag === 'testcase')).toMatchObject(
      ['a', 'a (3)', 'a (2)'].map((name, i) => ({
        name,
        line: `${i + 1}`,
        classname: 'src/v1.2.a_test_js',
        file: 'packages/app/src/v1.2/a.test.js',
      })),
    );
  });

  test('a gate is a test case only when it fails', () => {
    const cases = status =>
      junit(reportOf({}, [unevaluatedGate('the gate', status, 'why')])).filter(({tag}) => tag === 'testcase');
    expect([cases('failed'), cases('skipped')]).toMatchObject([[{name: 'The gate'}], []]);
  });
});

describe('Markdown', () => {
  test('has the verdict, figures, failures, and flaky and slow tests', async () => {
    const markdown = markdownReport(await summarize(REPORT));
    expect(markdown).toMatch(/^## ❌ Jest Report: failed\n\n1 test failed, 1 suite failed to run\./);
    expect(markdown).toContain('| 6 | 3 | 1 | 1 | 1 | 1 | 1 | 2.50s |');
    expect(markdown).toContain('- ❌ `fails` in `[web] a.test.js:2:1`\n\n```text\nError: no\n```');
    expect(markdown).toContain('`lucky` in `[web] a.test.js`: passed on attempt 3');
    expect(markdown).toContain('`cart › twin` in `[web] a.test.js`: 1500ms');
  });

  test('keeps text inside code that it cannot close, or escapes it', async () => {
    const markdown = markdownReport(await summarize(HOSTILE_REPORT));
    expect(markdown).toContain(`\`\`\`\` ${SPELLED.replace('\n', '\\n')} \`\`\`\``);
    expect(markdown).toContain(`\`\`\`\`text\n${SPELLED}\n\`\`\`\``);
    expect(markdown).toContain('## ❌ \\]\\]&gt;&lt;/a&gt;&amp;amp; "q" \\`\\`\\` \\|');
  });

  const HUGE = reportOf({
    files: [
      testFile(
        'a.test.js',
        Array.from({length: 500}, (_, i) => failedTest(`t${i}`, `${i} ${'é'.repeat(400)}\n`.repeat(30))),
      ),
    ],
  });

  test("stays within a comment's limit, with every code block closed, and says that it was cut", async () => {
    const markdown = markdownReport(await summarize(HUGE));
    expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
    expect(markdown.match(/^```/gm).length % 2).toBe(0);
    expect(markdown).toContain("cut to fit GitHub's size limit");
  });

  test('is appended to the step summary within what is left of its 1 MiB', async () => {
    const folder = temporaryFolder({
      nearlyFull: 'x'.repeat(1024 * 1024 - 2000),
      full: 'x'.repeat(1024 * 1024),
    });
    await appendGithubSummary(path.join(folder, 'nearlyFull'), await summarize(HUGE));
    expect(readFileSync(path.join(folder, 'nearlyFull'), 'utf8')).toMatch(/^x+\n\n## ❌/);
    expect(statSync(path.join(folder, 'nearlyFull')).size).toBeLessThanOrEqual(1024 * 1024);
    await expect(appendGithubSummary(path.join(folder, 'full'), await summarize(HUGE))).rejects.toThrow(
      "GitHub's limit",
    );
  });
});

describe('Sonar', () => {
  const sonar = report => parseXml([...sonarReport(report)].join(''));

  test('has each file once, whole milliseconds, and one child with a message for each test that did not pass', () => {
    const twice = {
      ...REPORT,
      run: {
        ...REPORT.run,
        files: [...REPORT.run.files, testFile('a.test.js', [testCase('x', {durationMs: 1.6})])],
      },
    };
    expect(
      sonar(twice).map(({tag, version, path, name, duration, message}) =>
        [tag, version ?? path ?? name ?? message, duration].join(' ').trim(),
      ),
    ).toEqual([
      'testExecutions 1',
      'file a.test.js',
      'testCase [web] cart › twin 1500',
      'testCase [web] cart › twin (2) 1',
      'testCase [web] lucky 1',
      'testCase [web] fails 1',
      'failure Error: no',
      'testCase [web] off 0',
      'skipped skipped',
      'testCase [web] later 0',
      'skipped todo',
      'testCase x 2',
      'file b.test.js',
      'testCase Suite failed to run 0',
      'error SyntaxError: oops',
    ]);
  });

  test('parses whatever the text', () => {
    expect(sonar(HOSTILE_REPORT).slice(1)).toMatchObject([{path: SPELLED}, {name: SPELLED}, {text: SPELLED}]);
  });
});

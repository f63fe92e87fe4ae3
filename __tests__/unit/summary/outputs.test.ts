// The snapshots show a change to the summary as a diff of each output. Read the diff, and then update them with -u.
import {standaloneCauseMarkdown} from '../../../src/output/markdown/causeMarkdown';
import {summarize} from '../../../src/summary/summarize';
import {failedTest, reportOf, testFile} from '../../support/builders';
import {publishSample, SAMPLE_RUNS} from '../../support/sampleRuns';

jest.mock('../../../src/output/html/readAsset', () => ({readAsset: () => ''}));

/** What the page says without scripts, with a line for each block. */
const textOfPlainPage = html =>
  /<main.*<\/main>/s
    .exec(html)[0]
    .replace(/<\/(td|th|dt)>/g, ' ')
    .replace(/<\/(h\d|p|li|tr|dd|pre|summary|figcaption|header|div)>/g, '\n')
    .replace(/<[^>]+>/g, '')
    .replaceAll('&lt;', '<')
    .replaceAll('&quot;', '"')
    .replace(/ *\n\s*\n/g, '\n');

describe.each(Object.keys(SAMPLE_RUNS))('%s', name => {
  let outputs;
  beforeAll(async () => {
    outputs = await publishSample(SAMPLE_RUNS[name]());
  });

  test('in the terminal', () => expect(outputs.printed).toMatchSnapshot());
  test('in the brief summary', async () => {
    const sample = SAMPLE_RUNS[name]();
    const {printed} = await publishSample({...sample, options: {...sample.options, summary: 'brief'}});
    expect(printed).toMatchSnapshot();
  });
  test('in Markdown', () => expect(outputs.read('out.md')).toMatchSnapshot());
  test('on the plain page', () => expect(textOfPlainPage(outputs.read('report.html'))).toMatchSnapshot());
});

test('a path is shown from the working directory, whatever characters it has', async () => {
  const {printed} = await publishSample({...SAMPLE_RUNS['a red run after a green one'](), cwd: 'src'});
  expect(printed).toContain('app/**/*.js: ../app/(shop)/page.js lines 83.33%');
  expect(printed).toContain('Not covered: vat.js:4 (nearest test file: cart.test.js)');
});

test('the buttons of a large group act on all of it, and its Markdown counts the titles that it leaves out', async () => {
  const files = Array.from({length: 115}, (_, i) =>
    testFile(`${i}.test.js`, [failedTest('t', 'Error: no\n    at src/db.js:1:1')]),
  );
  const [cause] = (await summarize(reportOf({files}))).failures.causes;
  const markdown = standaloneCauseMarkdown({...cause, tests: cause.tests.slice(0, 100)});
  expect(markdown).toContain(
    '`99.test.js`, at `src/db.js:1:1`\n- … and 15 more failures\n\n115 failures with the same error. The first:',
  );
  expect(markdown).toContain(`--runTestsByPath ${files.map(file => file.path).join(' ')}\n`);
});

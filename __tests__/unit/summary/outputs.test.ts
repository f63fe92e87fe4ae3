// The snapshots show a change to the summary as a diff of each output. Read the diff, and then update them with -u.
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
  test('in Markdown', () => expect(outputs.read('out.md')).toMatchSnapshot());
  test('on the plain page', () => expect(textOfPlainPage(outputs.read('report.html'))).toMatchSnapshot());
});

import {openPage} from '../../support/browser';
import {createPlainProject} from '../../support/project';

const FOLDER = 'src/components/TracePage/TraceTimelineViewer/SpanDetail';
const project = createPlainProject(
  Object.fromEntries(
    Array.from({length: 12}, (_, i) => [
      `${FOLDER}/Part${i}/index.test.js`,
      `test('fails ${i}', () => { throw new Error('${i} ' + 'a long message '.repeat(40)); });`,
    ]),
  ),
  {options: {slowThreshold: 30_000}},
);
beforeAll(() => project.jest(['--runInBand']));

const overflowOf = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate(element => element.scrollWidth - element.clientWidth);

test('without styles and scripts, the plain page fits the window', async () => {
  project.write({'bare.html': project.read('report.html').replace(/<(style|script)\b.*?<\/\1>/gs, '')});
  const page = await openPage(`${project.dir}/bare.html`, '', {waitFor: '#static'});
  expect(await overflowOf(page, 'html')).toBe(0);
});

test.each([390, 1300])('at %d px, the histogram is in view, and a cut path keeps its end', async width => {
  const page = await openPage(`${project.dir}/report.html`, 'view=speed', {viewport: {width, height: 800}});
  expect(await overflowOf(page, '.histogram')).toBe(0);
  const [label, text] = await Promise.all(
    ['.path-label', 'bdo'].map(each => page.locator(`.file-phases ${each}`).first().boundingBox()),
  );
  expect(text.x + text.width).toBeCloseTo(label.x + label.width, 0);
});

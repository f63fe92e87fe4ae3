import {matrix} from '../../../support/longTests';
import {inflatedDataOf} from '../../../support/pageData';
import {createPlainProject} from '../../../support/project';

const LOG_COMPRESSION = `const zlib = require('zlib');
  const {deflateRaw} = zlib;
  zlib.deflateRaw = (...args) => {
    require('fs').appendFileSync('events', 'compress\\n');
    deflateRaw(...args);
  };`;
const LOG_END =
  "module.exports = class { onRunComplete() { require('fs').appendFileSync('events', 'end\\n'); } };";

const FILES = [...'abcdefgh'];
// Together the titles fill more than one block of the page.
const TITLE_CHARS = 150_000;

matrix([
  ['with workers, the page is compressed while tests run', '--maxWorkers=2', 'compress'],
  ['in band, where a test could notice, it is compressed only at the end', '--runInBand', 'end'],
])('%s', async (_, flag, firstEvent) => {
  const tests = FILES.map(name => [`${name}.test.js`, `test('${name}'.repeat(${TITLE_CHARS}), () => {});`]);
  const project = createPlainProject(
    {'logCompression.js': LOG_COMPRESSION, 'logEnd.js': LOG_END, ...Object.fromEntries(tests)},
    {config: {reporters: ['<rootDir>/logEnd.js', ['jest-debrief', {summary: false}]]}},
  );

  const {status} = await project.jest([flag], {env: {NODE_OPTIONS: '--require ./logCompression.js'}});

  expect(status).toBe(0);
  expect(project.read('events').split('\n')).toEqual(expect.arrayContaining(['compress', 'end']));
  expect(project.read('events').split('\n')[0]).toBe(firstEvent);
  const data = inflatedDataOf(project.read('report.html'));
  const longRuns = data.match(/([a-h])\1{99,}/g).map(title => [title[0], title.length]);
  expect(longRuns.sort()).toEqual(FILES.map(name => [name, TITLE_CHARS]));
});

// A link names a test by its project, path and titles, so that it still opens that test in the next run's report.
import {cached} from '../../../base/records';
import {testLabel} from '../../../wording/format';
import type {Route} from '../route';
import {distinctIds} from './distinctIds';
import type {PageFile, PageRun, Subject} from './loadRun';

/** Links from versions up to 0.3.0 have the positions of a file and a test, as in "3.12". */
const POSITIONS = /^(\d+)(?:\.(\d+))?$/;

const testIdsOf = cached((file: PageFile) =>
  distinctIds(file.tests.map(test => `${file.id} › ${testLabel(test)}`)),
);

export const idOf = ({file, test}: Subject): string => (test && testIdsOf(file)[test.position]) ?? file.id;

export function findSubject({files}: Pick<PageRun, 'files'>, id = ''): Subject | undefined {
  for (const file of files) {
    if (id === file.id) return {file};
    const test = id.startsWith(file.id) ? file.tests[testIdsOf(file).indexOf(id)] : undefined;
    if (test) return {file, test};
  }
  const [, filePosition, testPosition] = POSITIONS.exec(id) ?? [];
  const file = files[Number(filePosition)];
  const test = file?.tests[Number(testPosition)];
  return file && (test || !testPosition) ? {file, test} : undefined;
}

/** The route that lists the tests of one file. */
export const testsOf = (file: PageFile): Route => ({view: 'tests', suite: file.id});

import {CoverageRecordTable} from '../../../../src/coverage/attribution/CoverageRecordTable';
import {MAX_RECORDED_STATEMENTS} from '../../../../src/model/coverageByTestFile';
import {testFile} from '../../../support/builders';

const [A, B] = ['a', 'b'].map(name => testFile(name, []));
const trace = (file, lines) => ({files: [file], called: true, lines, functions: []});

test('equal traces are kept once', () => {
  const table = new CoverageRecordTable();
  for (const file of [A, B]) table.add('x.js', trace(file, [1, 2]));
  expect(table.result().get('x.js')).toEqual([{files: [A, B], called: true, lines: [1, 2], functions: []}]);
});

test('past the limit, a file keeps its test files and no lines', () => {
  const table = new CoverageRecordTable();
  table.add('small.js', trace(A, [1]));
  table.add('x.js', trace(A, [1]));
  table.add('x.js', trace(B, Array(MAX_RECORDED_STATEMENTS).fill(1)));
  expect(Object.fromEntries(table.result())).toEqual({
    'small.js': [trace(A, [1])],
    'x.js': [{files: [A, B], called: true}],
  });
});

import {CoverageRecordTable} from '../../../../src/coverage/attribution/CoverageRecordTable';
import {MAX_RECORDED_STATEMENTS} from '../../../../src/model/coverageByTestFile';
import {testFile} from '../../../support/builders';

const [A, B] = ['a', 'b'].map(name => testFile(name, []));
const record = (file, lines) => ({files: [file], called: true, lines, functions: []});

test('equal records are kept once', () => {
  const table = new CoverageRecordTable();
  for (const file of [A, B]) table.add('x.js', record(file, [1, 2]));
  expect(table.result().get('x.js')).toEqual([{files: [A, B], called: true, lines: [1, 2], functions: []}]);
});

test('past the limit, a file keeps its test files and no lines', () => {
  const table = new CoverageRecordTable();
  table.add('small.js', record(A, [1]));
  table.add('x.js', record(A, [1]));
  table.add('x.js', record(B, Array(MAX_RECORDED_STATEMENTS).fill(1)));
  expect(Object.fromEntries(table.result())).toEqual({
    'small.js': [record(A, [1])],
    'x.js': [{files: [A, B], called: true}],
  });
});

test('whole-file records do not use up the limit of other files', () => {
  const table = new CoverageRecordTable();
  table.add('whole.js', {files: [A], called: true});
  table.add('whole.js', record(B, Array(MAX_RECORDED_STATEMENTS).fill(1)));
  table.add('x.js', record(A, [1]));
  expect(table.result().get('x.js')).toEqual([record(A, [1])]);
});

import {createInstrumenter} from 'istanbul-lib-instrument';
import {ignoredLinesOf} from '../../../src/model/ignoredLines';

const SOURCE = `/* istanbul ignore next */
function dump(x) {
  console.log(x);
}
function guard(x) {
  /* istanbul ignore else */
  if (x > 0) {
    x--;
  } else {
    x++;
  }
  return x;
}
`;

function ignoredIn(source) {
  const instrumenter = createInstrumenter();
  instrumenter.instrumentSync(source, 'a.js');
  return ignoredLinesOf(source, instrumenter.lastFileCoverage());
}

test('they are the lines that Istanbul has left out for a comment', () => {
  expect(ignoredIn(SOURCE)).toEqual([2, 3, 4, 9, 10, 11]);
  expect(ignoredIn(SOURCE.replaceAll('istanbul', 'do not'))).toEqual([]);
});

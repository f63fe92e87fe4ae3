import {distinctIds} from '../../../src/viewer/app/data/distinctIds';
import {findSubject, idOf} from '../../../src/viewer/app/data/subjectIds';
import {findPasted} from '../../../src/viewer/app/tests/findPasted';
import {parseQuery} from '../../../src/viewer/app/tests/query';
import {matchFiles} from '../../../src/viewer/app/tests/testRows';

/** Each test is its titles, with ` > ` between them. */
function runOf(namesByPath) {
  const files = Object.entries(namesByPath).map(([path, names], position) => {
    const file = {path, id: path, position, broken: names.length === 0, failed: names.length === 0};
    file.tests = names.map((name, i) => {
      const titles = name.split(' > ');
      return {file, position: i, ancestors: titles.slice(0, -1), title: titles.at(-1), outcome: 'passed'};
    });
    return file;
  });
  return {files, projects: []};
}

const RUN = runOf({
  'src/a.test.js': ['api > refund', 'api > refund twice', 'answers status:404', 'opens file:///tmp/x'],
  'src/data.test.js': ['loads', 'says "hi there" - twice'],
  'lib/src/a.test.js': ['elsewhere'],
  'broken.test.js': [],
});
const ALL_OF_A = ['refund', 'refund twice', 'answers status:404', 'opens file:///tmp/x'];

function search(text) {
  const found = matchFiles(RUN, RUN.files, parseQuery(text));
  const matches = found.length > 0 ? found : findPasted(RUN, RUN.files, text, true);
  return matches.flatMap(({file, tests, fileMatches}) => [
    ...(fileMatches && file.broken ? [file.path] : []),
    ...tests.map(test => test.title),
  ]);
}

test.each([
  ['answers status:404', ['answers status:404']],
  ['opens file:///tmp/x', ['opens file:///tmp/x']],
  ['api › refund twice', ['refund twice']],
  ["'api' - 'refund twice'", ['refund twice']],
  ['● api › refund twice', ['refund twice']],
  ['says "hi there" - twice', ['says "hi there" - twice']],
  ["✖ 'api' - 'refund twice' src/a.test.js:3:9 (failing since 4f2a91c, 6 runs)", ['refund twice']],
  ['- `api › refund` in `src/a.test.js`: 1400ms', ['refund']],
  ['✕ refund twice (2 ms)', ['refund twice']],
  ['✖ Suite failed to run: broken.test.js', ['broken.test.js']],
  ['FAIL /home/app/lib/src/a.test.js (1 test failed)', ['elsewhere']],
  ['src/a.test.js nothing', []],
  ['./src/a.test.js', ALL_OF_A],
  ['src\\a.test.js:12', ALL_OF_A],
  ['file:src/a.test.js', ALL_OF_A],
  ['file:src/a.test.js status:failed refund', []],
  ['status:failed', ['broken.test.js']],
  ['broken -status:failed', []],
  ['-', ['says "hi there" - twice']],
])('the search %s', (text, titles) => {
  expect(search(text)).toEqual(titles);
});

describe('a link', () => {
  const linkTo = (run, file, test) => idOf({file: run.files[file], test: run.files[file].tests[test]});

  test('opens the same test after others have come and gone, or none', () => {
    const later = runOf({'new.test.js': ['first'], 'src/a.test.js': ['added', 'api > refund twice']});
    expect(findSubject(later, linkTo(RUN, 0, 1)).test).toBe(later.files[1].tests[1]);
    expect(findSubject(later, linkTo(RUN, 0, 0))).toBeUndefined();
    expect(findSubject(later, linkTo(RUN, 0))).toEqual({file: later.files[1]});
  });

  test('tells apart tests with equal or odd names, through a URL', () => {
    const run = runOf({
      'a.js': ['t', 't', 't #2', 't', '', 'a > b', 'a › b', 'half \ud83d', '&+%'],
      'a.js.js': ['t'],
    });
    for (const test of run.files.flatMap(file => file.tests)) {
      const query = new URLSearchParams({test: idOf({file: test.file, test})}).toString();
      expect(findSubject(run, new URLSearchParams(query).get('test')).test).toBe(test);
    }
    expect(distinctIds(['a', 'a', 'a'])).toEqual(['a', 'a #2', 'a #3']);
  });

  test('by position, as older versions made it, still opens', () => {
    expect([findSubject(RUN, '1.0').test.title, findSubject(RUN, '1.9')]).toEqual(['loads', undefined]);
  });
});

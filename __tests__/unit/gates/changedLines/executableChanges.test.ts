import {changedCode} from '../../../../src/project/changes/changedCode';
import {executableChanges} from '../../../../src/gates/changedLines/executableChanges';
import {fileWithHits, span} from '../../../support/builders';

const THREE_LINES = {...fileWithHits([0]), statementMap: {0: span(1, 0, 9, 3)}};

const executable = (text, source?, path = 'a.js') =>
  executableChanges(THREE_LINES, changedCode(new Map([[2, text]]), path, source)).counted;

test.each([
  ['  * 3,', true],
  ['  * (1 + rate)', true],
  ['  /* why */ value,', true],
  ['   * Rounds to whole cents', false],
  ['   * @returns cents', false],
  ['   */', false],
  ['  } else {', false],
  ['  }), // done', false],
])('in the middle of a statement, %j alone is code: %s', (text, isCode) => {
  expect(executable(text)).toEqual(isCode ? [[2, 0]] : []);
});

test.each([
  ['f(/*', 'new wording', '*/);', 'a.js', false],
  ['f(/**\r', ' * Step 2\r', ' */);', 'a.js', false],
  ['f(<T>x, /*', 'new wording', '*/);', 'a.ts', false],
  ['f(x', ' * -fee', ');', 'a.js', true],
  ['f(`', '// a line of text', '`);', 'a.js', true],
  ["f('/*', /[/*]/,", 'value', ');', 'a.js', true],
  ['f(<p>src/*', '{value}', '</p>);', 'a.tsx', true],
])('after %j, %j before %j in %s is code: %s', (before, text, after, path, isCode) => {
  expect(executable(text.trimEnd(), [before, text, after].join('\n'), path)).toEqual(isCode ? [[2, 0]] : []);
});

test('a source that the changes did not lead to is not believed', () => {
  expect(executable('value,', '/*\nother text\n*/')).toEqual([[2, 0]]);
});

test.each(['const first = <T,>(items: T[]) => items[0];', 'const a = <Select<string> value="a" />;'])(
  'a comment after %s is no code',
  start => {
    expect(executable('// Note.', `${start}\n// Note.\n`, 'a.tsx')).toEqual([]);
  },
);

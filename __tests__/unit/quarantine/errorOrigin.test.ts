import {declarationFinder} from '../../../src/quarantine/declarations';
import {originOf} from '../../../src/quarantine/errorOrigin';

const CIRCUS_FRAME = '    at _callCircusTest (/app/node_modules/jest-circus/build/run.js:1:1)';

/** A name such as `a/x` is the test `x` in the block `a`. The first is the listed test. */
function originIn(source, error, names, jestTracesLateErrors = false) {
  const tests = names.map(name => ({ancestors: name.split('/').slice(0, -1), title: name.split('/').at(-1)}));
  const find = declarationFinder(source, 'a.test.ts');
  const declarationAt = ({line, column}) => find(line, column);
  return originOf(error, tests[0], {tests, declarationAt, jestTracesLateErrors});
}

/** Each frame is at the last call of `fail` on its line. The innermost comes first. */
const errorAt = (source, lines, message = 'Error: no') =>
  [
    message,
    ...lines.map(line => `    at a.test.ts:${line}:${source.split('\n')[line - 1].lastIndexOf('fail') + 1}`),
  ].join('\n');

const SOURCE = `function helper() { fail(); }
beforeAll(async () => { /* ) */ mock(() => fail(')')); });
test.each([1])('own %d', async () => { /a/.test('a'); fail(); });
it('other', () => { later(() => fail()); });
fail();`;

test.each([
  [[1, 2], 'hook'],
  [[1, 3, 5], 'test'],
  [[2, 3], 'test'],
  [[4], 'otherTest'],
  [[1, 5], 'unknown'],
  [[], 'unknown'],
])('an error with frames on the lines %j comes from: %s', (lines, origin) => {
  expect(originIn(SOURCE, errorAt(SOURCE, lines), ['own 1', 'other'])).toBe(origin);
});

test.each([
  ["test('it\\'s \\u00e9\\u{1F600}\\n', () => fail())", ["it's é😀\n", 'y'], 'test'],
  ["test('it\\'s', () => fail())", ['x', "it's"], 'otherTest'],
  ["test('a.c', () => fail())", ['a.c', 'abc'], 'test'],
  ["test('x %d', () => fail())", ['x %d', 'x 1'], 'test'],
  ["test('x', () => fail())", ['x', 'x'], 'test'],
  ["describe('a', () => { test('x', () => fail()) })", ['a/x', 'b/x', 'x'], 'test'],
  ["describe('b', () => { test('x', () => fail()) })", ['a/x', 'b/x'], 'otherTest'],
  ["const shared = () => test('x', () => fail())", ['a/x', 'b/x'], 'unknown'],
  ["describe.each(rows)('a %s', () => { test('x', () => fail()) })", ['a 1/x', 'a 2/x'], 'unknown'],
  ["test.each(rows)('x %d', () => fail())", ['x 1', 'x 2'], 'unknown'],
  ["test.only.each<Row<A>>(rows)('x $a.b', () => fail())", ['x 1', 'y 2'], 'test'],
  ["test.each`a ${b} ${c}`('x $a', () => fail())", ['x 1', 'y 2'], 'test'],
  ['test(`x ${a} y ${b}`, () => fail())', ['x 1 y 2', 'x 1'], 'test'],
  ['test(`x ${a}`, () => fail())', ['x 1', 'x 2'], 'unknown'],
  ["test('x' + a, () => fail())", ['x', 'x2'], 'unknown'],
  ["test('x', () => { beforeEach(() => fail()) })", ['x'], 'test'],
  ['afterEach(() => fail())', ['x'], 'test'],
  ['afterEach(() => fail())', ['x', 'y'], 'unknown'],
  ["describe('a', () => { afterEach(() => fail()) })", ['a/x', 'y'], 'test'],
  ["describe('b', () => { afterEach(() => fail()) })", ['a/x', 'b/y'], 'otherTest'],
  ['it.run(a, () => fail())', ['x'], 'unknown'],
  ['test(fail())', ['x'], 'unknown'],
  ["test('x', () => fail()) }", ['x'], 'unknown'],
])('an error in %s, with the tests %j, comes from: %s', (source, names, origin) => {
  expect(originIn(source, errorAt(source, [1]), names)).toBe(origin);
});

const ROWS = "test.each(rows)('x %d', () => fail())";
const SNAPSHOT = 'Error: expect(received).toMatchSnapshot()';

test.each([
  [ROWS, 'Error: no', false, 'unknown', 'test'],
  [ROWS, 'Error: no', true, 'unknown', 'test'],
  ['check(() => fail())', 'Error: no', true, 'unknown', 'test'],
  ["test('x 2', () => fail())", 'Error: no', true, 'otherTest', 'otherTest'],
  ["test('x 1', () => fail())", 'Error: thrown: "no"', false, 'unknown', 'unknown'],
  [ROWS, 'Error: thrown: "Exceeded timeout of 5 ms for a test.', false, 'test', 'test'],
  ['fail()', 'Error: the child said: Exceeded timeout of 5 ms for a test.', false, 'unknown', 'unknown'],
  [ROWS, SNAPSHOT, true, 'test', 'test'],
  [ROWS, SNAPSHOT, false, 'unknown', 'unknown'],
  [ROWS, SNAPSHOT.replace('.to', '.resolves.to'), true, 'unknown', 'unknown'],
  [ROWS.replace('.each', '.concurrent.each'), SNAPSHOT, true, 'unknown', 'unknown'],
])(
  "in %s, %j with Jest's frame (%s) comes from: %s, and from Jest 30.5: %s",
  (source, message, hasFrame, ...origins) => {
    const error = errorAt(source, [1], message) + (hasFrame ? `\n${CIRCUS_FRAME}` : '');
    expect([false, true].map(traces => originIn(source, error, ['x 1', 'x 2'], traces))).toEqual(origins);
  },
);

test("a hook's error is not the test's own because its cause is", () => {
  const error = `${errorAt(SOURCE, [2])}\n[cause]: ${errorAt(SOURCE, [3])}`;
  expect(originIn(SOURCE, error, ['own 1'])).toBe('hook');
});

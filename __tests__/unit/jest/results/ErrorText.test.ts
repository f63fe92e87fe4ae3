import {ErrorText} from '../../../../src/jest/results/ErrorText';

const errorText = new ErrorText('/my (app)');

test('frames become relative to the root, and values stay as they are', () => {
  const frames = root => `\n    at f (${root}a.js:1:2)\n    at async ${root}b.js:3:4`;
  expect(errorText.ofTest(`Expected: "/my (app)/a.js"${frames('/my (app)/')}`)).toBe(
    `Expected: "/my (app)/a.js"${frames('')}`,
  );
});

test("causes that Jest's message lacks are taken from the error, even in a circle", () => {
  const inner = {message: 'inner', stack: 'Error: inner'};
  const outer = {
    name: 'AggregateError',
    message: 'outer',
    stack: 'Error: outer',
    errors: ['text'],
    cause: inner,
  };
  expect(errorText.ofTest('Error: outer', outer)).toBe(
    'Error: outer\n\n[cause]: Error: inner\n\n[errors]: text',
  );
  inner.cause = inner;
  expect(errorText.ofTest('Error: inner', inner).match(/\[cause\]/g)).toHaveLength(10);
});

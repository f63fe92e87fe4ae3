import {inspect} from 'node:util';
import {ValueDescriber} from '../../../../src/jest/worker/logs/ValueDescriber';

const describeValue = value => new ValueDescriber(100_000).describe(value);
const withKeys = (count, value = 1) =>
  Object.fromEntries(Array.from({length: count}, (_, i) => [`key${i}`, value]));

class Cart {
  items = [1, 'two'];
}

test.each([
  [{id: 1, 'odd key': null, nested: {list: [[{}]]}}],
  [[undefined, -0, 1n, Symbol('a'), "it's"]],
  [new Cart()],
  [{at: new Date(0), pattern: /a/gi, run: function run() {}}],
  [{a: 'a'.repeat(50), b: {c: 'c'.repeat(50)}}],
])('a small value reads as Node prints it: %#', value => {
  expect(describeValue(value)).toBe(inspect(value, {compact: 5}));
});

test('collections show their content, and an error its message, members and cause', () => {
  expect(describeValue([new Map([['a', 1]]), new Set([2]), Uint8Array.of(3)])).toBe(
    "[ Map { 'a' => 1 }, Set { 2 }, Uint8Array [ 3 ] ]",
  );
  const error = Object.assign(new Error('no', {cause: 'why'}), {code: 'E'});
  expect(describeValue(error)).toBe("Error: no { code: 'E', cause: 'why' }");
});

test("none of the user's code runs", () => {
  const called = jest.fn();
  const traps = new Proxy({}, {get: () => called});
  const withGetters = Object.defineProperties(new Cart(), {
    total: {get: called, enumerable: true},
    constructor: {get: called},
    [Symbol.toStringTag]: {get: called},
  });
  const map = Object.assign(new Map(), {entries: called, [inspect.custom]: called});
  expect(describeValue([new Proxy({}, traps), Object.create(new Proxy({}, traps)), withGetters, map])).toBe(
    "[ [Proxy], {}, { items: [ 1, 'two' ], total: [Getter] }, Map {} ]",
  );
  expect(called).not.toHaveBeenCalled();
});

test("an error's stack is left unread, so that it still follows a change to the message", () => {
  const [described, untouched] = [new TypeError('low'), new TypeError('low')];
  expect(describeValue(described)).toBe('TypeError: low');
  described.message = untouched.message = 'changed';
  expect(described.stack.split('\n')[0]).toBe(untouched.stack.split('\n')[0]);
});

test('the getters of a subclass of RegExp are not called', () => {
  class Pattern extends RegExp {
    get global() {
      throw new Error('called');
    }
  }
  expect(describeValue(new Pattern('a', 'gu'))).toBe('/a/gu');
});

describe('the text is bounded, and says what it leaves out', () => {
  const loop = {};
  loop.self = loop;
  test.each([
    ['keys', withKeys(100_000), '... 99,900 more'],
    ['nested objects', withKeys(100, withKeys(100, withKeys(100))), '... 99 more'],
    ['a sparse array', Array(4e9), '... 3,999,999,900 more'],
    ['a set', new Set(Array(100_000).keys()), '... 99,900 more'],
    ['bytes', Buffer.alloc(1e7), '... 9,999,900 more'],
    ['a string', ['x'.repeat(5e6)], "xx'... 4,990,000 more characters"],
    ['a string too long to read', ['x'.repeat(5e8)], "''... 500,000,000 more characters"],
    ['a key', {['k'.repeat(1e6)]: 1}, "kk'... 999,800 more characters: 1"],
    ['a BigInt', 1n << 100_000_000n, '[BigInt]'],
    ['a promise', Promise.resolve(withKeys(100_000)), '[Promise]'],
    ['a loop', loop, '{ self: { self: { self: [Object] } } }'],
  ])('%s', (_, value, note) => {
    const text = describeValue(value);
    expect(text.length).toBeLessThan(20_000);
    expect(text).toContain(note);
  });
});

test('one log lists the keys of at most one large object, and none is listed twice', () => {
  const [first, second] = [withKeys(2000), withKeys(2000)];
  expect(describeValue([first, second])).toMatch(/1,900 more\s+\},\s+\[Object\]/);
  expect(describeValue(first)).toBe('[Object]');
});

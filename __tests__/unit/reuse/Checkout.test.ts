import path from 'node:path';
import fc from 'fast-check';
import {Checkout} from '../../../src/reuse/Checkout';
import {SEEDED} from '../../support/builders';
import {temporaryFolder} from '../../support/files';

const moved = (value, to) => JSON.parse(new Checkout(to).local(new Checkout('/app').portable(value)));

test.each([
  ['/app', '/new "$& place'],
  ['/app/src/app/a.js', '/new "$& place/src/app/a.js'],
  ['at f (/app/a.js:1:2)\n/app/b.js', 'at f (/new "$& place/a.js:1:2)\n/new "$& place/b.js'],
  ['\u001b[36m/app/a.js', '\u001b[36m/new "$& place/a.js'],
  ['file:///app/a.js', 'file:///new%20%22$&%20place/a.js'],
  ['/app/bin:/app/lib', '/new "$& place/bin:/new "$& place/lib'],
  ...['/apple', '/app.js', '/app-2/a', './app', '/src/(group)/app', '/é/app'].map(text => [text, text]),
])('%j is %j in another checkout', (text, expected) => {
  expect(moved(text, '/new "$& place')).toBe(expected);
});

test('any text comes back as it was in the same checkout', () => {
  const piece = fc.oneof(fc.constantFrom('/app', 'file://', '\x01', '\x02', '\\', '/'), fc.string());
  fc.assert(
    fc.property(fc.array(piece), pieces => moved(pieces.join(''), '/app') === pieces.join('')),
    SEEDED,
  );
});

test('the path is found in a file, even where two pieces of that meet', () => {
  const folder = temporaryFolder({
    across: `${' '.repeat(2 ** 18 - 2)}/app/a.js`,
    other: "import './app';",
  });
  const isNamedIn = name => new Checkout('/app').isNamedIn(path.join(folder, name));
  expect(['across', 'other'].map(isNamedIn)).toEqual([true, false]);
});

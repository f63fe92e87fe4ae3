import path from 'node:path';
import fc from 'fast-check';
import {normalizePath, relativePath} from '../../../src/base/paths';
import {SEEDED} from '../../support/builders';

test("relative paths equal Node's", () => {
  const absolute = fc
    .array(fc.constantFrom('a', 'ab', 'b c', '.', '..', '', '.d'), {maxLength: 6})
    .map(parts => `/${parts.join('/')}`);
  fc.assert(
    fc.property(
      absolute,
      absolute,
      (root, file) => relativePath(root, file) === path.posix.relative(root, file),
    ),
    SEEDED,
  );
});

test('Windows paths are understood on every system', () => {
  expect(normalizePath('c:\\ci\\.\\src\\..\\a.js')).toBe('C:/ci/a.js');
  expect(relativePath('C:\\ci', 'c:\\ci\\src\\a.js')).toBe('src/a.js');
  expect(relativePath('C:\\ci', 'D:\\a.js')).toBe('D:/a.js');
});

import {pathShortener} from '../../../src/viewer/app/speed/pathShortener';

test('a path keeps as many of its last names as tell it from the others', () => {
  const paths = [
    'src/cart/index.test.js',
    'src/menu/index.test.js',
    'src/menu/item.test.js',
    'menu/index.test.js',
  ];
  expect(paths.map(pathShortener([...paths, paths[2]]))).toEqual([
    'cart/index.test.js',
    'src/menu/index.test.js',
    'item.test.js',
    'menu/index.test.js',
  ]);
});

import path from 'node:path';
import {writeFile} from '../support/measure.mjs';
import {lines} from './lines.mjs';

const MODULES = 25;
const FUNCTIONS_PER_MODULE = 24;
const TEST_FILES = 40;
const TESTS_PER_FILE = 20;

const functionText = (module, i) => `exports.price${i} = (quantity = 1) => {
  const total = quantity * ${module + 1};
  if (total > ${i * 3}) return total - (quantity || ${i});
  return total % 2 ? total : ${i};
};`;

/** Every test file loads the whole library through its index, and uses a little of it. A tenth of them call `part0.price0`. */
export function writeLibrary(root) {
  const write = (file, text) => writeFile(path.join(root, file), text);
  write(
    'src/index.js',
    lines(MODULES, module => `exports.part${module} = require('./part${module}');`),
  );
  for (let module = 0; module < MODULES; module++) {
    write(
      `src/part${module}.js`,
      lines(FUNCTIONS_PER_MODULE, i => functionText(module, i)),
    );
  }
  for (let file = 0; file < TEST_FILES; file++) {
    const call = i => `library.part${file % (i === 0 ? 10 : MODULES)}.price${i}(${file})`;
    const tests = lines(TESTS_PER_FILE, i => `test('price ${i}', () => expect(${call(i)}).not.toBeNaN());`);
    write(`test/${file}.test.js`, `const library = require('../src');\n${tests}`);
  }
}

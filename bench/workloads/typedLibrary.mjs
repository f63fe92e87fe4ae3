import path from 'node:path';
import {REPOSITORY, writeFile} from '../support/measure.mjs';
import {lines} from './lines.mjs';

const MODULES = 100;
const TEST_FILES = 20;
const FUNCTIONS_PER_MODULE = 6;

export const TYPED_CONFIG = {
  transform: {'\\.ts$': path.join(REPOSITORY, 'node_modules/ts-jest')},
  collectCoverageFrom: ['src/**/*.ts'],
};

const ruleText = i => `export function rule${i}(order: Order, limit = ${i}): string | undefined {
  const total = order.items.reduce((sum, item) => sum + item.price, 0);
  return total > limit ? undefined : \`below \${limit}\`;
}`;

/** ts-jest checks its types, with those of Node. Every test file imports the index, and one module is untested. */
export function writeTypedLibrary(root) {
  const write = (file, text) => writeFile(path.join(root, file), text);
  const typeRoots = [path.join(REPOSITORY, 'node_modules/@types')];
  write(
    'tsconfig.json',
    JSON.stringify({
      compilerOptions: {
        strict: true,
        target: 'es2022',
        module: 'commonjs',
        skipLibCheck: true,
        rootDir: '.',
        types: ['node'],
        typeRoots,
      },
    }),
  );
  write(
    'jest.d.ts',
    'declare const test: (name: string, body: () => void) => void, expect: (value: unknown) => any;',
  );
  write('src/Order.ts', 'export interface Order { items: {price: number}[] }');
  write(
    'src/index.ts',
    lines(MODULES, module => `export * as part${module} from './part${module}';`),
  );
  for (let module = 0; module <= MODULES; module++) {
    write(
      `src/part${module}.ts`,
      `import type {Order} from './Order';\n${lines(FUNCTIONS_PER_MODULE, ruleText)}`,
    );
  }
  for (let file = 0; file < TEST_FILES; file++) {
    const testText = i =>
      `test('rule ${i}', () => expect(part${file}.rule${i}({items: [{price: 99}]})).toBeUndefined());`;
    write(
      `test/${file}.test.ts`,
      `import {part${file}} from '../src';\n${lines(FUNCTIONS_PER_MODULE, testText)}`,
    );
  }
}

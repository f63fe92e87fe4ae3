// The changed-lines gate judges a line by its own statement, wherever coverage has put that statement's counter.
import {executableChanges} from '../../../src/gates/changedLines/executableChanges';
import {matrix} from '../../support/longTests';
import {createProject, TRANSFORMS} from '../../support/project';

const DECLARATIONS = `exports.price = order => {
  const {
    cents, // ran
  } = order;
  if (order.plan) {
    const {
      rate, // never
    } = order.plan;
    let unset; // none
    const total = // never
      cents * rate;
    /* istanbul ignore next */
    order.log(
      total, // none
    );
    return total;
  }
  const unused = ({
    retries = 1, // none
  }) => {};
  return Math.max(
    cents, // ran
  );
};
`;
const JSX = `const h = (...args) => args;
exports.price = ({items = [], error}) => {
  if (error) {
    return (
      <p className="error">
        {error.text}{/* never */}
      </p>
    );
  }
  return (
    <ul>
      {items.map(item => (
        <li key={item.id}>
          <b>{item.name}</b>{/* never */}
          <i>In stock</i>{/* never */}
        </li>
      ))}
      <li>Total</li>{/* ran */}
    </ul>
  );
};
`;
const transformerOf = name => Object.values(TRANSFORMS[name].transform)[0][0];
const WITH_JSX = {
  '@swc/jest': [
    require.resolve('@swc/jest'),
    {jsc: {parser: {syntax: 'typescript', tsx: true}, transform: {react: {pragma: 'h'}}, target: 'es2022'}},
  ],
  'ts-jest': [
    transformerOf('ts-jest'),
    {diagnostics: false, tsconfig: {isolatedModules: true, jsx: 'react', jsxFactory: 'h', target: 'es2022'}},
  ],
};

/** Gives what each marked line says of itself, and what the gate says if only that line has changed. */
async function judge(path, source, config) {
  const project = createProject(
    {[path]: source, 'a.test.js': `test('t', () => { require('./${path}').price({cents: 1}); });`},
    {config},
  );
  expect(await project.jest(['--coverage'])).toMatchObject({status: 0});
  const [coverage] = Object.values(project.json('coverage/coverage-final.json'));
  return source.split('\n').flatMap((text, i) => {
    const [mark] = /(?<=\/[/*] )(ran|never|none)/.exec(text) ?? [];
    const {counted, lost} = executableChanges(coverage, new Map([[i + 1, text]]), {source, path});
    const verdict =
      lost.length > 0 ? 'lost' : (counted.map(([, hits]) => (hits ? 'ran' : 'never'))[0] ?? 'none');
    return mark ? {text, mark, verdict} : [];
  });
}

matrix(['babel-jest', '@swc/jest', 'ts-jest'])(
  'with %s, a wrapped declaration counts with its value',
  async name => {
    const lines = await judge(name === 'babel-jest' ? 'a.js' : 'a.ts', DECLARATIONS, TRANSFORMS[name]);
    expect(lines).toHaveLength(7);
    expect(lines.filter(({mark, verdict}) => mark !== verdict)).toEqual([]);
  },
);

matrix(Object.keys(WITH_JSX))('with %s, JSX that was never rendered is not covered', async name => {
  const lines = await judge('a.tsx', JSX, {transform: {'\\.tsx$': WITH_JSX[name]}});
  expect(lines.filter(({mark, verdict}) => mark !== verdict && verdict !== 'lost')).toEqual([]);
  expect(lines.filter(({verdict}) => verdict === 'never').length).toBeGreaterThanOrEqual(2);
});

test('a callback that never ran is not covered by the call on its first line', async () => {
  const source = 'exports.rows = [].map(order => ({\n  id: order.id,\n}));';
  const project = createProject({'a.js': source, 'a.test.js': "test('t', () => { require('./a'); });"});
  await project.jest(['--coverage']);
  const [coverage] = Object.values(project.json('coverage/coverage-final.json'));
  const changes = new Map(source.split('\n').map((text, i) => [i + 1, text]));
  expect(executableChanges(coverage, changes, {source, path: 'a.js'}).counted).toEqual([
    [1, 1],
    [2, 0],
  ]);
});

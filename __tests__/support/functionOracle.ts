// Applies seeded edits to a library whose every test file imports its index. After each, a run with the runner must equal one of
// plain Jest, and must have reused the files that passed before and never called what was edited.
import {rmSync} from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import {SEEDED} from './builders';
import {createProject} from './project';
import {NO_CODE_CACHE} from './runnerProject';

/** How each kind of member is declared around its parameters and body, and how a test calls it. */
const KINDS = {
  function: [(name, params, body) => `function ${name}(${params}) {${body}}`, name => `lib.${name}(2)`],
  arrow: [(name, params, body) => `const ${name} = (${params}) => {${body}};`, name => `lib.${name}(2)`],
  async: [
    (name, params, body) => `async function ${name}(${params}) {${body}}`,
    name => `await lib.${name}(2)`,
  ],
  generator: [
    (name, params, body) => `function* ${name}(${params}) {${body}}`,
    name => `lib.${name}(2).next().value`,
  ],
  method: [
    (name, params, body) => `class ${name} {\n run(${params}) {${body}}\n}`,
    name => `new lib.${name}().run(2)`,
  ],
  constructor: [
    (name, params, body) =>
      `class ${name} {\n value = 0;\n constructor(${params}) { this.value = (() => {${body}})(); }\n}`,
    name => `new lib.${name}(2).value`,
  ],
  field: [
    (name, params, body) => `class ${name} {\n run = (${params}) => {${body}};\n}`,
    name => `new lib.${name}().run(2)`,
  ],
  getter: [
    (name, params, body) =>
      `const ${name} = {\n get value() { const [${params}] = [2, undefined]; ${body}},\n};`,
    name => `lib.${name}.value`,
  ],
  anonymous: [
    (name, params, body) => `const ${name} = [function (${params}) {${body}}];`,
    name => `lib.${name}[0](2)`,
  ],
};

/** With 2 and 1, each gives 3. They differ in their statements, branches and inner functions. */
const GOOD_BODIES = [
  ['return n + step;'],
  ['if (n > 5) return 0;', 'return n ? n + step : step || 1;'],
  ['function add(a, b = 0) { return a + b; }', 'const unused = () => n;', 'return add(n, step);'],
  ['const unused = () => n;', 'function plus(a, b = 0) { return b + a; }', 'return plus(n, step);'],
  [
    'let sum = step;',
    'for (let i = 0; i < n; i++) sum++;',
    'switch (sum) { case 0: return 0; default: return sum; }',
  ],
  ['try { return [n].map(each => each + step)[0]; } finally { step = 0; }'],
];
const BAD_BODIES = [['return n - step;'], ["throw new Error('broken');"]];
/** Node rejects the first, and a type check the others, even where they never run. */
const INVALID_BODIES = [
  ['return /(?<a>.)(?<a>.)(/.test(String(n)) ? 1 : 3;'],
  ['return n.missing.toFixed(1, 2) * step.gone;'],
  ["return '3';"],
];

const MODULES = ['a', 'b', 'c'];
const TEST_FILES = 5;
const EVERY_FILE = Symbol('every test file');

/** Each changes the member or its module, and says whose test files may have to run. */
const EDITS = {
  body: (member, draw) => void (member.body = draw(GOOD_BODIES)),
  broken: (member, draw) => void (member.body = draw(BAD_BODIES)),
  comment: (member, draw) => (
    (member.comment = draw(['// Note.\n', '/**\n * Docs.\n */\n', '\n\n\n'])),
    null
  ),
  layout: member => ((member.isSpread = !member.isSpread), null),
  log: member => void (member.logs = !member.logs),
};
const EDITS_OF_TOP_LEVEL = {
  invalid: (member, draw) => void (member.body = draw(INVALID_BODIES)),
  default: (member, draw) => void (member.step = draw(['(() => 1)()', '2 - 1', '5'])),
  add: (member, draw, members) =>
    void members.push({...member, name: `${member.name}x${members.length}`, isExtra: true}),
  delete: (member, draw, members) => void members.splice(members.indexOf(member), 1),
  move: (member, draw, members) => void members.unshift(...members.splice(members.indexOf(member), 1)),
  rename: member => void (member.name += 'Renamed'),
};

function sourceOf(members, isTyped) {
  const declarations = members.map(({kind, name, body, step, comment = '', isSpread, logs}) => {
    const statements = [
      ...(logs ? [`\nconsole${isSpread ? '\n' : ''}.warn('from ${name}');\n`] : []),
      ...body,
    ];
    const text = isSpread
      ? `\n    // Inside.\n    ${statements.join('\n\n    ')}\n`
      : ` ${statements.join(' ')} `;
    const n = isTyped && kind !== 'getter' ? 'n: number' : 'n';
    return comment + KINDS[kind][0](name, `${n}, step = ${step}`, text);
  });
  const names = members.map(({name}) => name).join(', ');
  return `${declarations.join('\n')}\n${isTyped ? `export {${names}}` : `module.exports = {${names}}`};\n`;
}

function testFileOf(members, isTyped) {
  const tests = members.map(({kind, name}) => {
    const call = KINDS[kind][1](name);
    return `test('${name}', async () => { const value${isTyped ? ': number' : ''} = ${call}; expect(Number(value)).toBe(3); });`;
  });
  return [isTyped ? "import * as lib from './src';" : "const lib = require('./src');", ...tests].join('\n');
}

/** Writes the frames of the user's code in each log's stack, as Jest has given them to reporters. */
const PLACES_REPORTER = `module.exports = class {
  onRunComplete(_, {testResults}) { require('fs').writeFileSync('places.json', JSON.stringify(this.places ?? {})); }
  onTestResult({path}, {console: logs = []}) {
    (this.places ??= {})[path] = logs.map(({origin}) => origin.split('\\n').filter(line => line.includes('/app/src/')));
  }
};`;

/** `config` is Jest's. With `isTyped`, the sources are TypeScript modules. `mayRunMore` is for a transformer that adds helpers to the top level. */
export async function checkReuseByFunction({
  config = {},
  files,
  jestBin,
  node,
  args = [],
  isTyped = false,
  mayRunMore = false,
  steps = 12,
  seed = 0,
}) {
  const chances = fc.sample(fc.noBias(fc.nat(9999)), {seed: SEEDED.seed + seed, numRuns: 20 * steps});
  const draw = list => list[chances.pop() % list.length];
  const extension = isTyped ? 'ts' : 'js';
  const original = Object.keys(KINDS).flatMap((kind, i) =>
    [0, 1].map(copy => ({
      kind,
      name: `${kind}${copy}`,
      module: MODULES[(i + copy) % MODULES.length],
      // Every sixth member has no test.
      caller: (2 * i + copy) % (TEST_FILES + 1),
      body: GOOD_BODIES[(i + copy) % GOOD_BODIES.length],
      step: '1',
      logs: i % 2 === copy,
    })),
  );
  const project = createProject(
    {
      'places.js': PLACES_REPORTER,
      [`src/index.${extension}`]: MODULES.map(name =>
        isTyped ? `export * from './${name}';` : `Object.assign(exports, require('./${name}'));`,
      ).join('\n'),
      ...files,
    },
    {jestBin, node},
  );
  for (let file = 0; file < TEST_FILES; file++) {
    project.write({
      [`${file}.test.${extension}`]: testFileOf(
        original.filter(({caller}) => caller === file),
        isTyped,
      ),
    });
  }
  const plain = {
    ...config,
    cacheDirectory: path.join(project.dir, '../cache'),
    watchman: false,
    coverageReporters: ['json'],
    setupFilesAfterEnv: ['jest-debrief/setup'],
    reporters: [['jest-debrief', {jsonFile: 'out.json', htmlFile: false}], './places.js'],
  };
  project.write({'plain.json': plain, 'jest.config.json': {...plain, runner: 'jest-debrief/runner'}});

  async function outcomeOf(moreArgs) {
    rmSync(path.join(project.dir, 'out.json'), {force: true});
    const {status, stderr} = await project.jest(['--coverage', ...args, ...moreArgs], {env: NO_CODE_CACHE});
    expect(project.has('out.json') || stderr).toBe(true);
    const {testFiles, consoleWarnings} = project.json('out.json');
    return {
      status,
      tests: testFiles.map(file => [
        file.path,
        file.status,
        file.tests.map(({status, logs}) => [status, logs]),
      ]),
      consoleWarnings,
      places: project.json('places.json'),
      coverage: project.json('coverage/coverage-final.json'),
    };
  }

  /** Returns the test files of the run with the runner. */
  async function runBoth(label, members) {
    for (const name of MODULES) {
      project.write({
        [`src/${name}.${extension}`]: sourceOf(
          members.filter(({module}) => module === name),
          isTyped,
        ),
      });
    }
    const expected = await outcomeOf(['--config=plain.json']);
    expect({label, ...(await outcomeOf([]))}).toEqual({label, ...expected});
    return project.json('out.json').testFiles;
  }

  let members = structuredClone(original);
  /** The status of each file when it last ran. A pass from before a failure holds only for exactly the same code. */
  const lastRuns = [];
  const noteRuns = files => files.forEach(({reused, status}, file) => reused || (lastRuns[file] = status));
  noteRuns(await runBoth('start', members));
  expect(lastRuns).toEqual(Array(TEST_FILES).fill('passed'));
  const topLevelEdits = Object.keys(EDITS_OF_TOP_LEVEL);
  let reusedCount = 0;
  for (let step = 0; step < steps; step++) {
    const [lastGood, affected, labels] = [structuredClone(members), new Set(), []];
    // Each step is a commit of three edits. Every third has one at the top level of a module.
    const names = [draw(Object.keys(EDITS)), draw(Object.keys(EDITS)), 'body'];
    if (step % 3 === 2) names.push(topLevelEdits[(seed + Math.floor(step / 3)) % topLevelEdits.length]);
    for (const name of names) {
      const member = draw(members);
      labels.push(`${name} of ${member.name}`);
      const effect = (EDITS[name] ?? EDITS_OF_TOP_LEVEL[name])(member, draw, members);
      if (effect !== null) affected.add(name in EDITS && !mayRunMore ? member.caller : EVERY_FILE);
    }
    const label = `${step}: ${labels.join(', ')}`;
    const now = await runBoth(label, members);
    const ranInVain = now.filter(
      ({reused}, file) =>
        !reused && lastRuns[file] === 'passed' && !affected.has(file) && !affected.has(EVERY_FILE),
    );
    expect({label, ranInVain: ranInVain.map(file => `${file.path}: ${file.whyRan}`)}).toEqual({
      label,
      ranInVain: [],
    });
    reusedCount += now.filter(({reused}) => reused).length;
    const beforeStep = [...lastRuns];
    noteRuns(now);
    if (now.every(({status}) => status === 'passed')) continue;
    // The commit is reverted, so that failures do not pile up.
    members = lastGood;
    // A pass of the reverted code does not stand for the earlier code.
    beforeStep.forEach((status, file) => status === 'failed' && (lastRuns[file] = status));
    noteRuns(await runBoth(`${label}, reverted`, members));
  }
  expect(reusedCount).toBeGreaterThan(0);
}

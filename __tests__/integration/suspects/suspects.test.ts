import {rmSync} from 'node:fs';
import path from 'node:path';
import {expectText, expectTexts, openPage, seriousAxeFindings} from '../../support/browser';
import {initRepository} from '../../support/git';
import {longTest} from '../../support/longTests';
import {createProject, TRANSFORMS} from '../../support/project';

const FEE = `export function fee(cents: number, isMember: boolean) {
  const base = cents * 2;
  if (isMember) {
    return base - 1;
  }
  return base;
}

export function unused() {
  return 0;
}
`;
const ROUND = `export function round(value: number) {
  let result = value;
  result = Math.round(result);
  return result;
}
`;
const testOf = (call, expected) =>
  `import {fee} from './fee'; import {round} from './round'; test('t', () => expect(${call}).toBe(${expected}));`;
const FILES = {
  '.gitignore': 'node_modules\ncoverage\ndebrief-shards\n*.json\n!rates.json\nout.md\nreport.html',
  'fee.ts': FEE,
  'round.ts': ROUND,
  'member.test.ts': testOf('round(fee(5, true))', 9),
  'guest.test.ts': testOf('round(fee(5, false))', 10),
  'half.test.ts': testOf('round(1.5)', 2),
};
const BROKEN = {
  'fee.ts': FEE.replace('base - 1', 'base + 1')
    .replace('cents * 2', '2 * cents')
    .replace('return 0', 'return 1'),
  'round.ts': `// Rounds.\n${ROUND.replace('= value', '= +value').replace('Math.round(result)', 'Math.round(+result)')}`,
};
const SUSPECTS = [
  {path: 'fee.ts', lines: [4, 4], failingFiles: 1, passingFiles: 0},
  {path: 'fee.ts', lines: [2, 2], failingFiles: 1, passingFiles: 1},
  {path: 'round.ts', lines: [3, 4], failingFiles: 1, passingFiles: 2},
];

async function inRepository(options, moreFiles) {
  const project = createProject(
    {...FILES, ...moreFiles},
    {
      options: {jsonFile: 'out.json', markdownFile: 'out.md', ...options},
      config: TRANSFORMS['@swc/jest'],
    },
  );
  const run = async (args = [], env) => {
    const result = await project.jest(['--coverage', '--runInBand', ...args], {env});
    return {...result, suspects: project.json('out.json').suspects};
  };
  return {...project, ...(await initRepository(project.dir)), run};
}

test('the changed lines that only failing files ran come first, in every output and after a merge', async () => {
  const project = await inRepository();
  project.write(BROKEN);
  const {stdout, suspects} = await project.run();
  expect(suspects).toEqual(SUSPECTS);
  expect(stdout).toContain(
    [
      'Uncommitted changes since HEAD:',
      '- fee.ts:4: run by 1 of 1 failing file and 0 of 2 passing',
      '    - return base - 1;',
      '    + return base + 1;',
      '- fee.ts:2: run by 1 of 1 failing file and 1 of 2 passing',
      '- round.ts:3-4: run by 1 of 1 failing file and 2 of 2 passing',
    ].join('\n'),
  );
  expect(project.read('out.md')).toContain('- `fee.ts:4`: run by 1 of 1 failing file and 0 of 2 passing');
  const page = await openPage(path.join(project.dir, 'report.html'));
  await expectTexts(page, '[data-section=suspects] a', ['fee.ts:4', 'fee.ts:2', 'round.ts:3-4']);
  expect(await seriousAxeFindings(page)).toEqual([]);
  await page.click('[data-section=suspects] a');
  await expectText(page, '#app', 'return base + 1;');
  expect(page.url()).toContain('file=fee.ts&line=4');

  for (const shard of [1, 2]) await project.run([`--shard=${shard}/2`]);
  await project.debrief(['merge', 'debrief-shards', '--json-file=merged.json']);
  expect(project.json('merged.json').suspects).toEqual(SUSPECTS);

  project.write({'fee.ts': `// Edited after the tests ran.\n${BROKEN['fee.ts']}`});
  await project.debrief(['merge', 'debrief-shards', '--json-file=merged.json']);
  expect(project.json('merged.json').suspects).toEqual([SUSPECTS[2]]);
});

test('with V8 coverage, whole files are named', async () => {
  const project = await inRepository();
  project.write(BROKEN);
  const {stdout, suspects} = await project.run(['--coverageProvider=v8']);
  expect(suspects).toEqual([
    {path: 'fee.ts', lines: [1, 11], failingFiles: 1, passingFiles: 1},
    {path: 'round.ts', lines: [1, 6], failingFiles: 1, passingFiles: 2},
  ]);
  expect(stdout).toContain('- fee.ts: run by 1 of 1 failing file and 1 of 2 passing');
});

test('a deleted line counts through its function, and an edited failing test file says so', async () => {
  const project = await inRepository();
  project.write({
    'round.ts': ROUND.replace('  result = Math.round(result);\n', ''),
    'half.test.ts': testOf('round(2.5)', 3),
  });
  const {stdout, suspects} = await project.run();
  expect(suspects).toEqual([{path: 'round.ts', lines: [1, 4], failingFiles: 1, passingFiles: 2}]);
  expect(stdout).toContain(
    '2 of 2 passing (code was deleted at line 3)\n    - result = Math.round(result);\n- half.test.ts: this failing test file was itself edited',
  );
});

test('a suite that fails to run counts for the changed lines in its stack', async () => {
  const project = await inRepository();
  project.write({'round.ts': `${ROUND}JSON.parse('{');\nJSON.parse('1');\n`});
  expect((await project.run()).suspects).toEqual([
    {path: 'round.ts', lines: [6, 6], failingFiles: 3, passingFiles: 0},
  ]);
});

test('changed files that coverage cannot judge are named, those that belong to a failure first', async () => {
  const project = await inRepository(
    {},
    {
      'rates.json': '{"vat": 20}',
      'vat.ts': "import rates from './rates.json';\nexport const vat = () => rates.vat;\n",
      'vat.test.ts': "import {vat} from './vat'; test('t', () => expect(vat()).toBe(20));",
    },
  );
  project.write({
    'rates.json': '{"vat": 2}',
    'README.md': 'New',
    'fee.ts': FEE.replace('cents * 2', '2 * cents'),
  });
  const {stdout, suspects} = await project.run();
  expect(suspects).toEqual([]);
  expect(stdout).toContain(
    '- rates.json: changed, which coverage cannot judge; its name is in vat.ts\n- README.md: changed, which coverage cannot judge\n… and 1 more\n---',
  );
  expect(project.json('out.json').otherChanges).toEqual(['rates.json', 'README.md', 'fee.ts']);
});

test('an edit in a one-line arrow counts for its callers, and no text hides a changed file', async () => {
  const rates = 'export const vat = (n: number) => n * 2;\nexport const LIMIT = 5;\n';
  const schema = 'export const schema = `\ntype Query {\n  id: Int\n}`;\n';
  const start = "import {vat} from './rates'; import './schema'; import './notes';";
  const project = await inRepository(
    {},
    {
      'rates.ts': rates,
      'schema.ts': schema,
      'notes.ts': 'export function never() {}\n',
      'calls.test.ts': `${start} test('t', () => expect(vat(1)).toBe(2));`,
      'loads.test.ts': `${start} test('t', () => {});`,
    },
  );
  project.write({
    'rates.ts': rates.replace('* 2', '* 3'),
    'schema.ts': schema.replace('Int', 'ID'),
    'notes.ts': '// New.\nexport function never() {}\n',
  });
  const {stdout, suspects} = await project.run();
  expect(suspects).toEqual([
    {path: 'rates.ts', lines: [1, 1], failingFiles: 1, passingFiles: 0},
    {path: 'schema.ts', lines: [3, 3], failingFiles: 1, passingFiles: 1, around: true},
  ]);
  expect(stdout).toContain('- notes.ts:1: changed, and loaded by calls.test.ts');
});

longTest('a wrong case label is a suspect, and a function that no failure called ranks last', async () => {
  const tier =
    "export function tier(name: string) {\n  switch (name) {\n    case 'gold':\n      return 1;\n  }\n}\n";
  const test = body => `import {tier} from './tier'; ${body}`;
  const project = await inRepository(
    {},
    {
      'tier.ts': tier,
      'spare.ts': 'export const spare = () => 1;\n',
      'gold.test.ts': test("import './spare'; test('t', () => expect(tier('gold')).toBe(1));"),
      'none.test.ts': test("test('t', () => void tier('none'));"),
    },
  );
  project.write({'tier.ts': tier.replace('gold', 'Gold'), 'spare.ts': 'export const spare = () => 2;\n'});
  const {stdout, suspects} = await project.run();
  expect(suspects.map(({path, lines}) => `${path}:${lines[0]}`)).toEqual(['tier.ts:3', 'spare.ts:1']);
  expect(stdout).toContain('- spare.ts:1: only loaded by 1 of 1 failing file');
});

test('an edit beside a callback at the top level counts for all that ran it', async () => {
  const app = "export const routes = new Map();\nroutes.set('/users', () => {\n  return 200;\n});\n";
  const next = 'export const next = x => {\n  return x + 1;\n};\n';
  const usingNext = "import {next} from './next'; test('next', () => void next(1));";
  const project = await inRepository(
    {},
    {
      'app.ts': app,
      'next.ts': next,
      'users.test.ts': `import {routes} from './app'; ${usingNext} test('t', () => expect(routes.has('/users')).toBe(true));`,
      'other.test.ts': usingNext,
    },
  );
  project.write({'app.ts': app.replace('/users', '/user'), 'next.ts': next.replace('x + 1', '1 + x')});
  expect((await project.run()).stdout).toMatch(/- app\.ts:2: run by 1 of 1 failing.*- next\.ts:2/s);
});

test('a line of a chain is a suspect even if its callback was not called', async () => {
  const names =
    'export function names(users) {\n  return users\n    .filter(u => u.active)\n    .map(String);\n}\n';
  const project = await inRepository(
    {},
    {'names.ts': names, 'names.test.ts': "import {names} from './names'; test('t', () => void names([]));"},
  );
  project.write({'names.ts': names.replace('filter', 'find')});
  expect((await project.run()).suspects).toEqual([
    {path: 'names.ts', lines: [3, 3], failingFiles: 1, passingFiles: 0, around: true},
  ]);
});

test('a changed file is named if the failing project does not instrument it', async () => {
  const projects = [
    {displayName: 'core', testMatch: ['**/core.test.js']},
    {displayName: 'app', testMatch: ['**/app.test.js'], coveragePathIgnorePatterns: ['price']},
  ];
  const project = createProject(
    {
      '.gitignore': FILES['.gitignore'],
      'price.js': 'exports.of = n => n * 2;\n',
      'core.test.js': "test('t', () => expect(require('./price').of(0)).toBe(0));",
      'app.test.js': "test('t', () => expect(require('./price').of(1)).toBe(2));",
    },
    {options: {jsonFile: 'out.json'}, config: {projects}},
  );
  await initRepository(project.dir);
  project.write({'price.js': 'exports.of = n => n * 3;\n'});
  await project.jest(['--coverage', '--runInBand']);
  expect(project.json('out.json').otherChanges).toEqual(['price.js']);
});

test('a module that was renamed behind its importers is named', async () => {
  const project = await inRepository();
  await project.git('mv', 'round.ts', 'rounding.ts');
  expect((await project.run()).stdout).toMatch(
    /since HEAD:\n- round.ts: moved to rounding.ts.*its name is in/,
  );
});

test('a raw colour code hides no suspect, and one edit is listed once', async () => {
  const project = await inRepository();
  project.write({
    'round.ts': ROUND.replace(
      '  let result = value;\n  result = Math.round(result);\n  return result;',
      "  let result = value;\n  return result + '\x1b[31m'.length;",
    ),
  });
  const {suspects} = await project.run();
  expect(suspects.map(({path}) => path)).toEqual(['round.ts']);
});

longTest(
  "CI's base commit counts before a stale copy of its branch, and the gate warns of that copy",
  async () => {
    const project = await inRepository();
    await project.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
    project.write({'round.ts': BROKEN['round.ts']});
    await project.commit();
    const env = {
      CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main',
      CI_MERGE_REQUEST_DIFF_BASE_SHA: await project.git('rev-parse', 'HEAD'),
    };
    project.write({'fee.ts': BROKEN['fee.ts']});
    await project.commit();
    expect((await project.run([], env)).suspects).toEqual(SUSPECTS.slice(0, 2));
    project.configure({jsonFile: 'out.json', changedLines: {base: 'origin/main', threshold: 0}});
    expect((await project.run([], env)).stdout).toContain(
      "Warning: origin/main is behind the pull request's base",
    );
  },
);

longTest('the base is the option, the pull request, the last commit that passed, or HEAD', async () => {
  const project = await inRepository({historyFile: 'history.json'});
  expect(await project.run()).toMatchObject({status: 0, suspects: []});
  const passed = await project.git('rev-parse', '--short=7', 'HEAD');
  await project.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  await project.git('checkout', '-b', 'feature');
  project.write(BROKEN);
  await project.commit();

  const expectBase = async (text, env) =>
    expect(await project.run([], env)).toMatchObject({
      stdout: expect.stringContaining(`${text}:\n`),
      suspects: SUSPECTS,
    });
  await expectBase(`Changes since ${passed}, the last commit that passed`, {GITHUB_BASE_REF: 'not-fetched'});
  await expectBase("Changes since origin/main, the pull request's base", {GITHUB_BASE_REF: 'main'});
  project.configure({jsonFile: 'out.json', changedLines: {base: 'main', threshold: 0}});
  await expectBase('Changes since main', {GITHUB_BASE_REF: 'feature'});

  const silence = {status: 1, stdout: expect.not.stringContaining('Suspects'), suspects: []};
  project.configure({jsonFile: 'out.json'});
  expect(await project.run()).toMatchObject(silence);
  rmSync(path.join(project.dir, '.git'), {recursive: true});
  expect(await project.run([], {GITHUB_SHA: 'abc1234'})).toMatchObject(silence);
});

longTest('a changed file is named even if it has left no trace in the coverage', async () => {
  const project = await inRepository(
    {},
    {
      'guest.test.ts': testOf('fee(5, false)', 0),
      'setting.ts': 'export const setting = () => 1;',
      'setting.test.ts': "import {setting} from './setting'; test('t', () => void setting());",
    },
  );
  project.write({'setting.ts': 'export const setting = () => 3;'});
  expect((await project.run()).stdout).toContain(
    '- setting.ts: changed, though coverage shows no failing test file in it',
  );
});

longTest('a line that coverage ignores is not said to have run', async () => {
  const guarded = message =>
    FEE.replace(
      '  if (isMember)',
      `  /* istanbul ignore if */\n  if (cents < 0) {\n    throw new Error('${message}');\n  }\n  if (isMember)`,
    );
  const project = await inRepository(
    {},
    {'fee.ts': guarded('no'), 'guest.test.ts': testOf('fee(5, false)', 0)},
  );
  project.write({'fee.ts': guarded('negative')});
  expect(await project.run()).toMatchObject({
    suspects: [],
    stdout: expect.stringContaining('- fee.ts:5: changed, '),
  });
});

longTest("with V8's coverage, the call of an anonymous function counts", async () => {
  const handlers = value => `export const handlers = [];\nhandlers.push(() => ${value});\n`;
  const project = await inRepository(
    {},
    {
      'handlers.ts': handlers(1),
      'calls.test.ts': "import {handlers} from './handlers'; test('t', () => expect(handlers[0]()).toBe(1));",
      'loads.test.ts': "import './handlers'; test('t', () => {});",
    },
  );
  project.write({'handlers.ts': handlers(2)});
  const {suspects} = await project.run(['--coverageProvider=v8']);
  expect(suspects).toMatchObject([{path: 'handlers.ts', failingFiles: 1, passingFiles: 0}]);
});

longTest(
  'no line of a branch that never ran is a suspect, even if it has a function or a branch',
  async () => {
    const panel = text => `export const panel = (isAdmin, isBusy) =>
  isAdmin &&
  [
    () => '${text}',
    isBusy ? '${text}' : '',
  ];
`;
    const fails = "import {panel} from './panel'; test('t', () => expect(panel(false)).toBe(1));";
    const project = await inRepository({}, {'panel.ts': panel('old'), 'panel.test.ts': fails});
    project.write({'panel.ts': panel('new')});
    expect(await project.run()).toMatchObject({
      suspects: [],
      stdout: expect.stringContaining('- panel.ts:4: changed'),
    });
  },
);

import {builtinModules} from 'node:module';
import js from '@eslint/js';
import {defineConfig} from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import importRules from './scripts/importRules.mjs';

const SHARED = ['base', 'model', 'wording', 'failures'];
const WITH_FILES = [...SHARED, 'io', 'coverage'];
const ENTRY_POINT = [...WITH_FILES, 'options', 'project', 'gates', 'shards', 'report', 'output', 'pipeline'];
/** The files in which a feature describes its results, as plain data. */
const RESULTS = ['gates/Gate', 'history/RunHistory', 'suspects/Suspicion', 'hints/slowestImports'];
/** A renderer lays out the summary. It can neither build one nor see the `Report`, so the outputs cannot drift apart. */
const RENDERER = [
  ...SHARED,
  ...RESULTS,
  'summary/Summary',
  'summary/historyLabels',
  'summary/describeFailure',
];

/** What code may use if it also runs in a worker. */
const BOTH_SIDES = [...WITH_FILES, 'reuse', 'jest/internals'];

/** The folders of `src/`, and the other folders and single files that each may import. */
const LAYERS = {
  base: [],
  model: ['base'],
  wording: ['base', 'model'],
  failures: ['base', 'model', 'wording', 'history/RunHistory'],
  report: [...SHARED, ...RESULTS],
  summary: [...SHARED, ...RESULTS, 'report'],
  viewer: [...RENDERER, 'gates/describeCheck', 'output/markdown'],
  hints: SHARED,
  options: SHARED,
  io: SHARED,
  coverage: [...SHARED, 'io'],
  project: [...SHARED, 'io', 'syntax'],
  syntax: [],
  gates: [...WITH_FILES, 'options', 'project', 'syntax'],
  history: [...SHARED, 'io', 'project/readAncestry'],
  suspects: [...SHARED, 'project'],
  reuse: ['base', 'io', 'model/coverage', 'coverage/coverageHeader', 'syntax'],
  quarantine: [...SHARED, 'io'],
  diagnose: [...SHARED, 'quarantine'],
  library: [...WITH_FILES, 'options', 'gates'],
  shards: [...WITH_FILES, 'options', 'gates'],
  output: [...WITH_FILES, ...RESULTS, 'options', 'report', 'summary', 'viewer'],
  'output/text': RENDERER,
  'output/markdown': RENDERER,
  pipeline: [
    ...WITH_FILES,
    'options',
    'project',
    'gates',
    'history',
    'suspects',
    'hints',
    'report',
    'summary',
    'output',
  ],
  jest: [...ENTRY_POINT, 'history', 'reuse', 'syntax', 'quarantine', 'diagnose'],
  'jest/results': SHARED,
  'jest/protocol': BOTH_SIDES,
  'jest/worker': [...BOTH_SIDES, 'jest/protocol'],
  inputs: [...WITH_FILES, 'options', 'project', 'gates', 'shards', 'report', 'quarantine', 'jest/results'],
  cli: [...ENTRY_POINT, 'inputs', 'diagnose', 'jest/diagnose'],
};
const BROWSER_LAYERS = [...SHARED, 'summary', 'viewer', 'output/markdown'];

function packageRules(layer) {
  const patterns = [];
  if (!['jest', 'jest/protocol', 'jest/worker'].includes(layer)) {
    patterns.push({regex: '^(@jest/|jest($|-))', message: 'Only jest/ knows Jest.'});
  }
  if (layer === 'model') patterns.push({regex: '^[^.]', message: 'model/ imports no package.'});
  const rules = {'no-restricted-imports': ['error', {patterns}]};
  if (BROWSER_LAYERS.includes(layer)) {
    patterns.push({
      regex: `^(node:|(${builtinModules.join('|')})$)`,
      message: 'This code runs in the browser.',
    });
    rules['no-restricted-globals'] = ['error', 'process', 'Buffer', 'require', '__dirname'];
  }
  if (layer === 'gates') rules['no-console'] = 'error';
  return {files: [`src/${layer}/**`], ignores: ['**/*.css'], rules};
}

/** Jest's private members, and the ways to reach them. Jest marks most with an underscore. */
const PRIVATE_TO_JEST = [
  'MemberExpression > Identifier.property[name=/^_[a-z]/][name!="_load"]',
  'ObjectPattern > Property > Identifier.key[name=/^_[a-z]/]',
  'Identifier[name=/^(hasteFS|SearchSource|transformCache|requireModule|requireInternalModule|getAllCoverageInfoCopy|requireFromJest|loadedExports)$/]',
  'CallExpression[callee.object.name="Symbol"][callee.property.name="for"] > Literal[value!=/^jest-debrief/]',
].map(selector => ({selector, message: "Only jest/internals/ may use Jest's private members."}));

export default defineConfig(
  {ignores: ['dist/', 'coverage/', 'example-project/coverage/', '**/node_modules/']},
  js.configs.recommended,
  {languageOptions: {globals: globals.node}},
  {rules: {curly: ['error', 'multi-line']}},
  {files: ['**/*.{ts,tsx}'], extends: [ts.configs.recommended]},
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true, tsconfigRootDir: import.meta.dirname}},
    plugins: {imports: importRules},
    rules: {
      'imports/direction': ['error', LAYERS],
      'imports/private-folder': ['error', 'jest/worker', ['setup.ts']],
      'imports/no-cycle': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', {disallowTypeAnnotations: false}],
    },
  },
  Object.keys(LAYERS).map(packageRules),
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/jest/internals/**'],
    rules: {'no-restricted-syntax': ['error', ...PRIVATE_TO_JEST]},
  },
  {
    files: ['__tests__/integration/viewer/**', '__tests__/support/browser.ts', 'bench/**'],
    languageOptions: {globals: globals.browser},
  },
  {files: ['__tests__/**', 'example-project/**'], languageOptions: {globals: globals.jest}},
);

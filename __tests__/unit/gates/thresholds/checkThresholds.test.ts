import fc from 'fast-check';
import {summarizeFile} from '../../../../src/coverage/summarize';
import {checkThresholds, itemsNeededFor} from '../../../../src/gates/thresholds/checkThresholds';
import {percent} from '../../../../src/model/coverage';
import {asString} from '../../../../src/wording/text';
import {fileCovered, SEEDED} from '../../../support/builders';

function gate(coveredOfTen, thresholds, options) {
  const summaries = new Map(
    Object.entries(coveredOfTen).map(([path, covered]) => [path, summarizeFile(fileCovered(covered, 10))]),
  );
  const checked = checkThresholds(summaries, thresholds, {name: 'thresholds', rootDir: '/app', ...options});
  return {...checked, findings: checked.findings.map(({status, text}) => ({status, text: asString(text)}))};
}

test('a strict glob fails a file that passes its own rule, and is named', () => {
  expect(
    gate({'src/a.js': 7, 'src/b.js': 10}, {'./src/*.js': {lines: 95}, './src/a.js': {lines: 60}}),
  ).toMatchObject({
    status: 'failed',
    findings: [
      {status: 'failed', text: './src/*.js: src/a.js lines 70%, required 95%: cover 3 more lines'},
      {status: 'passed', text: './src/a.js: lines 70%, required 60%'},
    ],
  });
});

test.each([
  ['./src/util/', './src/utils/'],
  ['./src/utils/dat.js', './src/utils/date.js'],
  ['./scr/**/*.js', './src/'],
])('%s matches nothing: it fails and suggests %s', (key, suggestion) => {
  const {findings} = gate({'src/utils/date.js': 10, 'src/index.js': 10}, {[key]: {lines: 1}});
  expect(findings).toEqual([
    {status: 'failed', text: `${key}: matches no covered file. Nearest: ${suggestion}`},
  ]);
});

test('in a partial run, a rule without files is not run, and the others still count', () => {
  const partial = {partialReason: '--changedSince selected only some tests'};
  expect(gate({'a.js': 10}, {'./b.js': {lines: 1}}, partial).status).toBe('passed');
  expect(gate({'a.js': 1}, {'./b.js': {lines: 1}, global: {lines: 50}}, partial).status).toBe('failed');
  expect(gate({}, {global: {lines: 50}}, partial).status).toBe('skipped');
});

test('a count of uncovered items says how many more to cover', () => {
  expect(gate({'a.js': 5}, {global: {statements: -4}}).findings[0].text).toBe(
    'global: statements 5 covered, required 6 (at most 4 uncovered): cover 1 more statement',
  );
});

test('a glob that many files fail lists the worst ten and counts the rest', () => {
  const files = Object.fromEntries(Array.from({length: 30}, (_, i) => [`f${i}.js`, i === 29 ? 0 : 5]));
  const {findings} = gate(files, {'*.js': {lines: 90}});
  expect(findings).toHaveLength(11);
  expect(findings[0].text).toContain('f29.js lines 0%');
  expect(findings[10].text).toBe('*.js: 20 more checks failed');
});

test('the number of items to cover is the smallest that passes', () => {
  const property = fc.property(
    fc.integer({min: 1, max: 50_000}),
    fc.nat(100),
    fc.nat(100_000),
    (total, share, thousandths) => {
      const covered = Math.floor((total * share) / 100);
      const required = thousandths / 1000;
      const more = itemsNeededFor({total, covered}, required);
      expect(percent(covered + more, total)).toBeGreaterThanOrEqual(required);
      if (more > 0) expect(percent(covered + more - 1, total)).toBeLessThan(required);
    },
  );
  fc.assert(property, SEEDED);
});

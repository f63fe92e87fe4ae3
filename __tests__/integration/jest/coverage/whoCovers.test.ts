// Real source files, this project's own, are called with seeded arguments. Each test file's own coverage is the oracle.
import {readFileSync} from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import {executableChanges} from '../../../../src/gates/changedLines/executableChanges';
import {testFilesOf} from '../../../../src/model/coverageByTestFile';
import {findGaps} from '../../../../src/output/html/findGaps';
import {annotate} from '../../../../src/viewer/app/files/annotate';
import {unpackGaps} from '../../../../src/viewer/app/files/unpackGaps';
import {answerFor} from '../../../../src/viewer/app/files/whoCovers';
import {SEEDED} from '../../../support/builders';
import {matrix} from '../../../support/longTests';
import {createProject, TRANSFORMS} from '../../../support/project';
import {recordedSourcesOn} from '../../../support/whoCovers';

const OWN_FILES = [
  'base/numbers',
  'base/paths',
  'base/records',
  'base/text',
  'failures/domDump',
  'failures/likeness',
  'failures/stack',
  'model/coverage',
  'model/coverageByTestFile',
  'model/lineOwners',
  'model/lineRanges',
  'model/outline',
  'model/testFile',
  'model/time',
  'wording/format',
  'wording/plainText',
];
const SOURCES = {
  ...Object.fromEntries(
    OWN_FILES.map(name => [
      `src/${name}.ts`,
      readFileSync(path.join(__dirname, `../../../../src/${name}.ts`), 'utf8'),
    ]),
  ),
  'src/forms.ts': `export const twice = (n: number) => 2 * n;
export const chain = (n: number) =>
  Promise.resolve(n)
    .then(value => value)
    .catch(error => String(error));
export const methods = {
  never() {
    return 1;
  },
  short() { return 2; },
};
export function choose(n: unknown,
  fallback = 'none',
) {
  if (n === undefined) throw new Error(
    'missing',
  );
  switch (typeof n) {
    case 'string':
      return n;
    case 'symbol':
      return fallback;
    case 'bigint': return 0;
  }
}
export class Empty {
  method() {}
  field = () => {};
}
`,
};
const TEST_FILES = ['a', 'b', 'c', 'd'].map(name => `${name}.test.js`);

/** Babel gets the same files as JavaScript, as it has no preset here. */
const asJavaScript = ([file, source]) => [
  file.replace(/ts$/, 'js'),
  ts.transpile(source, {target: 'es2022', module: 'commonjs'}),
];

const argument = fc.oneof(
  fc.nat(3000),
  fc.constantFrom('', 'src/a.ts', '../a b\n  at f (a.js:1:2)', [], [[1, 2]], {}, ['a', 'b']),
);
const calls = fc.array(fc.tuple(fc.nat(), fc.array(argument, {maxLength: 3})), {minLength: 8, maxLength: 8});

const testFileOf = seed => `
  const calls = ${JSON.stringify(fc.sample(calls, {seed: SEEDED.seed + seed, numRuns: Object.keys(SOURCES).length}))};
  test.each(${JSON.stringify(Object.keys(SOURCES).map(file => file.slice(0, -3)))})('%s', file => {
    const exported = Object.values(require('./' + file));
    for (const [choice, args] of calls.pop()) {
      try { exported[choice % exported.length](...args); } catch {}
    }
  });`;

// Hands over each test file's coverage as Jest has it when that file runs alone.
const ALONE = `const {createCoverageMap} = require(${JSON.stringify(require.resolve('istanbul-lib-coverage'))});
const {createSourceMapStore} = require('module').createRequire(${JSON.stringify(require.resolve('@jest/reporters'))})('istanbul-lib-source-maps');
module.exports = class {
  async onTestResult(test, {coverage}) {
    const map = await createSourceMapStore().transformCoverage(createCoverageMap(structuredClone(coverage)));
    require('fs').writeFileSync(test.path + '.json', JSON.stringify(map));
  }
};`;

const namesOf = records =>
  testFilesOf(records)
    .map(file => file.path)
    .sort();

matrix(['@swc/jest', 'babel-jest', 'ts-jest'])(
  "with %s, who covers a line agrees with the line's marks and with the changed-lines gate",
  async transform => {
    const sources = Object.entries(SOURCES).map(entry =>
      transform === 'babel-jest' ? asJavaScript(entry) : entry,
    );
    const tests = TEST_FILES.map((name, seed) => [name, testFileOf(seed)]);
    const project = createProject(
      {...Object.fromEntries([...sources, ...tests]), 'alone.js': ALONE},
      {config: {...TRANSFORMS[transform], reporters: ['./alone.js', 'jest-debrief']}},
    );
    expect(await project.jest(['--coverage', '--runInBand'])).toMatchObject({status: 0});
    const recorded = recordedSourcesOn(project);
    const whole = project.json('coverage/coverage-final.json');
    const alone = TEST_FILES.map(name => project.json(`${name}.json`));
    const faults = [];
    const seen = {ran: 0, notRun: 0, onlyAround: 0, marked: 0};

    for (const [file, source] of sources) {
      const absolute = path.join(project.dir, file);
      const texts = source.trimEnd().split('\n');
      const gaps = unpackGaps(findGaps(whole[absolute]));
      const marks = annotate(gaps, texts.length);
      for (const [line, from, endLine, to] of gaps.missed) {
        if (line === endLine && to >= 0 && to <= from) faults.push(`${file}:${line} has an empty mark`);
      }
      texts.forEach((text, i) => {
        const line = i + 1;
        const {ran, ranOnlyAround, owners} = answerFor(recorded.get(file), line);
        const named = namesOf([...ran, ...ranOnlyAround]);
        const fault = what => faults.push(`${file}:${line} ${what}, but names [${named}]: ${text}`);
        const gateOn = coverage =>
          executableChanges(coverage[absolute], new Map([[line, text]]), {source, path: file})
            .counted[0]?.[1];
        const covering = TEST_FILES.filter((_, position) => gateOn(alone[position]));
        // Elsewhere, the page says that it names those that ran the code around the line, or called the function that it heads.
        const isExact = owners?.statement?.lines[0] === line;
        const [fewer, more] = owners?.statement
          ? [covering, named]
          : [named, covering].sort((a, b) => a.length - b.length);
        const agrees = isExact
          ? String(named) === String(covering)
          : fewer.every(name => more.includes(name));
        if (gateOn(whole) !== undefined && !agrees) fault(`is covered by [${covering}]`);

        const {hits, uncovered = []} = marks.get(line) ?? {};
        const isAllMarked = uncovered.some(({from, to}) => from <= text.search(/\S|$/) && to >= text.length);
        if (isAllMarked && !hits && ran.length > 0) fault('is marked as not run');
        seen[ran.length > 0 ? 'ran' : 'notRun']++;
        seen.onlyAround += ranOnlyAround.length;
        seen.marked += Number(isAllMarked);
      });
    }
    expect(faults).toEqual([]);
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
    // A callback, a method and two cases that nothing reaches, and a method and a field that nothing calls.
    const [file, source] = sources.at(-1);
    const lines = source
      .split('\n')
      .flatMap((text, i) => (/catch|never|symbol|bigint|method\(|field/.test(text) ? i + 1 : []));
    expect(lines.map(line => answerFor(recorded.get(file), line).ran)).toEqual(Array(6).fill([]));
  },
);

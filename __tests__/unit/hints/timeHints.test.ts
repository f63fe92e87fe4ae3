import {fileEndTime} from '../../../src/model/time';
import {asString} from '../../../src/wording/text';
import {reportOf, testCase, testFile} from '../../support/builders';

const QUICK = {environment: 5, setup: 0, load: 5, tests: 5, other: 0, handover: 0};

const file = (path, phases, {start = 0, ...timing} = {}) =>
  testFile(path, [testCase('t', {durationMs: phases.tests ?? QUICK.tests})], {
    timing: {start, phases: {...QUICK, ...phases}, ...timing},
  });

const hintsOf = (files, fields) =>
  reportOf({files, endTime: Math.max(...files.map(fileEndTime)), ...fields})
    .hints.map(asString)
    .join('\n');

function twoInBand(phases, timing, start = 0) {
  const first = file('0.test.js', phases, {...timing, start});
  return [first, file('1.test.js', phases, {...timing, start: fileEndTime(first)})];
}

describe('each hint shows on a run that has its problem, and not once that is mended', () => {
  test('one file that sets the wall time', () => {
    const inWorkers = (...times) =>
      hintsOf(
        times.map((tests, i) => file(`${i}.test.js`, {tests})),
        {workers: 2},
      );
    expect(inWorkers(3600, 5)).toMatch(/^0.test.js ran alone for .* 1 worker idle/);
    expect(inWorkers(1800, 1800)).not.toContain('ran alone');
  });

  test('set-up files', () => {
    expect(hintsOf(twoInBand({setup: 550}))).toContain('Set-up files ran again for each of 2 test files');
    // In globalSetup, the same work is done once, before the first file.
    expect(hintsOf(twoInBand({}, {}, 550))).not.toContain('Set-up files');
  });

  test('the set-up files of one project', () => {
    const ofDatabase = twoInBand({setup: 550}).map(each => ({...each, project: 'db'}));
    const others = twoInBand({}, {}, fileEndTime(ofDatabase[1])).map(each => ({...each, project: 'unit'}));
    expect(hintsOf([...ofDatabase, ...others])).toContain('for each of 2 test files of db, and took 1.10s');
  });

  test('many modules loaded, and few called', () => {
    const loading = loaded =>
      hintsOf([file('a.test.js', {load: 45 * loaded}, {modules: {loaded, called: 1}})]);
    expect(loading(25)).toContain('a.test.js loads 25 and calls 1');
    expect(loading(1)).not.toContain('loads');
  });

  test('the handover of coverage', () => {
    const handingOver = (handover, fields) =>
      hintsOf([file('a.test.js', {handover}, {modules: {loaded: 1, called: 0}})], fields);
    expect(handingOver(1100)).toContain('Set fastCoverage: true');
    expect(handingOver(5)).not.toContain('fastCoverage');
    expect(handingOver(1100, {usesFastCoverage: true})).not.toContain('fastCoverage');
  });

  test("a handover that waited for another worker's logs is not put down to coverage", () => {
    const beside = hasOtherHandover =>
      hintsOf(
        [
          file('a.test.js', {}, {hasOtherHandover}),
          file('b.test.js', {handover: 3000}, {modules: {loaded: 1, called: 0}}),
        ],
        {workers: 2},
      );
    expect(beside(undefined)).toContain('fastCoverage');
    expect(beside(true)).not.toContain('fastCoverage');
  });
});

describe('a cold cache', () => {
  const inBand = (phases, timing) => {
    const first = file('first.test.js', phases, timing);
    return [first, file('second.test.js', {}, {start: fileEndTime(first)})];
  };

  test('is named without a figure, and nothing else is blamed for it', () => {
    const files = inBand({environment: 2505, setup: 2500, load: 5005}, {ranFirstOn: 'coldCache'});
    expect(hintsOf(files)).toMatch(/^Jest's transform cache was cold. In CI.*cache$/);
  });

  test('has a figure where the transforms were timed', () => {
    const timing = {ranFirstOn: 'coldCache', transformMs: 7500, warmUp: {setup: 0, load: 7500}};
    expect(hintsOf(inBand({load: 7600}, timing))).toMatch(
      /^[^\n]*cold: transforming took at least 7.50s[^\n]*$/,
    );
  });

  test('that is turned off gets other advice, and a warm one gets none', () => {
    expect(hintsOf(inBand({load: 4005}, {ranFirstOn: 'coldCache'}), {cacheIsOff: true})).toContain(
      'Remove --no-cache',
    );
    expect(hintsOf(inBand({load: 4005}, {ranFirstOn: 'warmCache'}))).not.toContain('cache');
  });

  test('does not make loading the largest phase beside a split that says otherwise', () => {
    const warmUp = {setup: 0, load: 5000};
    expect(hintsOf(twoInBand({load: 6000, tests: 2000}, {warmUp}))).not.toContain('Loading modules');
  });
});

test('where loading is the largest phase, profileImports is suggested until it is on', () => {
  expect(hintsOf(twoInBand({load: 900, tests: 800}))).toMatch(
    /^Loading modules took 1.80s.*set profileImports: true/,
  );
  expect(hintsOf(twoInBand({load: 900, tests: 1000}))).toBe('');
  const slowFirstFile = file('a.test.js', {tests: 9000}, {ranFirstOn: 'warmCache'});
  expect(hintsOf([slowFirstFile, ...twoInBand({load: 900}, {}, 9000)])).toBe('');
  expect(hintsOf(twoInBand({load: 900}), {imports: new Map()})).toBe('');
});

test.each([
  ['grows in one worker', [100, 130, 160, 190, 220], 1, true],
  ['grows only a little', [100, 101, 102, 103, 104], 1, false],
  ['is collected once', [100, 130, 160, 190, 220, 120, 150, 180], 1, false],
  ['rises and falls', [100, 200, 100, 200, 100, 200], 1, false],
  ['grows in one of two workers', [100, 90, 130, 90, 160, 90, 190, 90], 2, true],
  ['grows in workers that are not known', [100, 130, 160, 190, 220], 0, false],
])('a heap that %s', (_, megabytes, workers, isHinted) => {
  const files = megabytes.map((mb, i) => ({
    ...file(`${i}.test.js`, {}, {start: 15 * i, workerId: workers > 0 ? i % workers : undefined}),
    heapBytes: mb * 2 ** 20,
  }));
  expect(hintsOf(files).includes("A worker's heap grew steadily, from 100 MB")).toBe(isHinted);
});

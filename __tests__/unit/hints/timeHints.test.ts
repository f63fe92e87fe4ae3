import {fileEndTime} from '../../../src/model/time';
import {reportOf, testCase, testFile} from '../../support/builders';

const QUICK = {environment: 5, setup: 0, load: 5, tests: 5, other: 0, handover: 0};

const file = (path, phases, {start = 0, ...timing} = {}) =>
  testFile(path, [testCase('t', {durationMs: phases.tests ?? QUICK.tests})], {
    timing: {start, phases: {...QUICK, ...phases}, ...timing},
  });

const hintsOf = (files, fields) =>
  reportOf({files, endTime: Math.max(...files.map(fileEndTime)), ...fields}).hints.join('\n');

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

  test('a DOM environment', () => {
    expect(hintsOf(twoInBand({environment: 550}, {hasDom: true}))).toContain(
      'Starting a DOM environment for 2 files',
    );
    expect(hintsOf(twoInBand({environment: 550}))).not.toContain('DOM');
  });

  test('set-up files', () => {
    expect(hintsOf(twoInBand({setup: 550}))).toContain('Set-up files ran again for each of 2 test files');
    // In globalSetup, the same work is done once, before the first file.
    expect(hintsOf(twoInBand({}, {}, 550))).not.toContain('Set-up files');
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
});

import {timeUpdater} from '../../../src/history/expectedTimes';
import {textSummary} from '../../../src/output/text/textSummary';
import {summarize} from '../../../src/summary/summarize';
import {reportOf, testCase, testFile} from '../../support/builders';

const USUAL = {environment: 100, setup: 0, load: 200, tests: 100, other: 0, handover: 0};
const BEFORE_29_6 = {environment: 100, setup: null, load: null, tests: 300, other: null, handover: 0};
const BROKEN = {environment: null, setup: null, load: 800, tests: null, other: null, handover: null};

const file = (path, phases, timing, fields) =>
  testFile(path, [testCase('t', {durationMs: 100})], {
    timing: {start: 0, phases: {...USUAL, ...phases}, ...timing},
    ...fields,
  });
const linesOf = files =>
  textSummary(summarize({...reportOf({files, endTime: 2000}), success: true}), {
    slowCount: 2,
    colour: false,
    outputs: [],
  })
    .split('\n')
    .filter(line => /^(Time Spent|Slowest Files|- \w+\.js)/.test(line));

test("on a cold cache, a first file's time beyond its project's others is warm-up, and not the file's", () => {
  const files = [
    file('first.js', {environment: 700, load: 3600}, {ranFirstOn: 'coldCache'}),
    file('slow.js', {tests: 900}),
    file('usual.js'),
    file('alone.js', {load: 50}, {ranFirstOn: 'coldCache'}, {project: 'other'}),
  ];
  expect(linesOf(files).slice(0, 4)).toEqual([
    expect.stringMatching(/^Time Spent: worker warm-up 64%, tests 19%/),
    'Slowest Files:',
    '- slow.js: 1.20s, tests 75%',
    '- first.js: 400ms, loading modules 63%, not counting 4.00s of warm-up',
  ]);
  expect(files.map(({timing}) => timing.warmUpMs)).toEqual([4000, undefined, undefined, undefined]);
});

test('warm-up is found where Jest does not measure loading', () => {
  const files = [
    file('first.js', {...BEFORE_29_6, tests: 2300}, {ranFirstOn: 'coldCache'}),
    file('b.js', BEFORE_29_6),
  ];
  reportOf({files});
  expect(files[0].timing.warmUpMs).toBe(2000);
});

test('on a warm cache a first file keeps its time, with a remark', () => {
  expect(linesOf([file('first.js', {load: 1800}, {ranFirstOn: 'warmCache'}), file('b.js')])).toContain(
    "- first.js: 2.00s, loading modules 90%, includes its worker's start",
  );
});

test('a file that fails to load does not split phases that Jest does not measure', () => {
  const files = [file('a.js', BEFORE_29_6), file('broken.js', BROKEN)];
  expect(reportOf({files}).time.phases).toMatchObject({environment: 100, load: null, tests: 1100});
  expect(linesOf(files).slice(2)).toEqual([
    '- broken.js: 800ms, failing to load 100%',
    '- a.js: 400ms, setup files + loading modules + tests 75%',
  ]);
});

describe("the sequencer's time for a file", () => {
  const first = (phases, timing) =>
    file('a.js', {load: 3200, ...phases}, {ranFirstOn: 'warmCache', ...timing});
  const msAfter = (...results) =>
    results.reduce((times, result) => timeUpdater([file('b.js')])(times, result), {}).ms;

  test.each([
    ['leaves out warm-up', [first({}, {warmUpMs: 3000})], 400],
    ['keeps a slow start while the file has only run first', [first(), first()], 3400],
    ['forgets that start once the file has run later', [first(), first(), file('a.js')], 400],
    ['leaves it out from then on', [file('a.js'), first(), first()], 400],
    ['still follows its tests', [file('a.js'), first({tests: 1100})], 700],
  ])('%s', (_, results, ms) => {
    expect(msAfter(...results)).toBe(ms);
  });

  test('grows if its start is slower than that of the other workers', () => {
    const files = [first(), file('other.js', {load: 1200}, {ranFirstOn: 'warmCache'}), file('b.js')];
    expect(timeUpdater(files)({ms: 400, msBeforeTests: 300}, files[0]).ms).toBe(1000);
  });
});

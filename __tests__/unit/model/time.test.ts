import {updateTimes} from '../../../src/history/expectedTimes';
import {addWorkerTimes} from '../../../src/jest/timing/addWorkerTimes';
import {textSummary} from '../../../src/output/text/textSummary';
import {summarize} from '../../../src/summary/summarize';
import {reportOf, testCase, testFile} from '../../support/builders';

const USUAL = {environment: 100, setup: 0, load: 200, hooks: 0, tests: 100, other: 0, handover: 0};
const BEFORE_29_6 = {
  environment: 100,
  setup: null,
  load: null,
  hooks: null,
  tests: 300,
  other: null,
  handover: 0,
};
const BROKEN = {
  environment: null,
  setup: null,
  load: 800,
  hooks: null,
  tests: null,
  other: null,
  handover: null,
};

const file = (path, phases, timing, fields) =>
  testFile(path, [testCase('t', {durationMs: 100})], {
    timing: {start: 0, phases: {...USUAL, ...phases}, ...timing},
    ...fields,
  });
const linesOf = async files =>
  textSummary(await summarize({...reportOf({files, endTime: 2000}), success: true}), {
    slowCount: 2,
    colour: false,
    outputs: [],
  })
    .split('\n')
    .filter(line => /^(Time Spent|Slowest Files|- \w+\.js)/.test(line));

test("transforms before the first test are warm-up, and not the file's time", async () => {
  const first = file('first.js', {setup: 500, load: 3700}, {ranFirstOn: 'coldCache'});
  addWorkerTimes(first.timing, {
    transforms: [
      {startTime: 100, ms: 500},
      {startTime: 700, ms: 3500},
      {startTime: 4310, ms: 50},
    ],
  });
  expect(first.timing).toMatchObject({warmUp: {setup: 500, load: 3500}, transformMs: 4050});
  expect(await linesOf([first, file('slow.js', {tests: 900})])).toEqual([
    expect.stringMatching(/^Time Spent: transform warm-up 71%, tests 18%/),
    'Slowest Files:',
    '- slow.js: 1.20s, tests 75%',
    expect.stringMatching(/^- first.js: 400ms, loading modules 50%, not counting 4.00s of warm-up/),
  ]);
});

test.each(['warmCache', 'coldCache'])(
  'without a measurement, a first file on a %s keeps its time, with a remark',
  async ranFirstOn => {
    expect(await linesOf([file('first.js', {load: 1800}, {ranFirstOn}), file('b.js')])).toContain(
      '- first.js: 2.00s, loading modules 90%, ran first and includes start-up',
    );
  },
);

test('a file that fails to load does not split phases that Jest does not measure', async () => {
  const files = [file('a.js', BEFORE_29_6), file('broken.js', BROKEN)];
  expect(reportOf({files}).time.phases).toMatchObject({environment: 100, load: null, tests: 1100});
  expect((await linesOf(files)).slice(2)).toEqual([
    '- broken.js: 800ms, failing to load 100%',
    '- a.js: 400ms, setup files + loading modules + tests 75%',
  ]);
});

describe("the sequencer's time for a file", () => {
  const cold = phases => file('a.js', {load: 3200, ...phases}, {ranFirstOn: 'coldCache'});

  test.each([
    ['leaves out measured warm-up', [file('a.js', {load: 3200}, {warmUp: {setup: 0, load: 3000}})], 400],
    ['leaves out a start on a cold cache', [cold(), cold()], 100],
    ['has a start once one was seen on a warm cache', [cold(), file('a.js')], 400],
    ['keeps that start on a cold cache', [file('a.js'), cold(), cold()], 400],
    ['still follows its tests there', [file('a.js'), cold({tests: 1100})], 700],
    ['keeps a slow start on a warm cache', [file('a.js', {load: 3200}, {ranFirstOn: 'warmCache'})], 3400],
  ])('%s', (_, results, ms) => {
    expect(results.reduce(updateTimes, {}).ms).toBe(ms);
  });
});

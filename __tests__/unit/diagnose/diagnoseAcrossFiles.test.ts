import fc from 'fast-check';
import {diagnoseAcrossFiles} from '../../../src/diagnose/diagnoseAcrossFiles';

const filesUpTo = count => Array.from({length: count}, (_, i) => `f${i}`);

/** `fails` gets a file, with those before it in its process and the one beside it. */
async function diagnose(files, fails, lastCompanies = {}, pattern) {
  let runs = 0;
  const runOf = (file, company, more) => {
    const failure = fails(file, {before: [], ...company});
    const tests = [{name: `test of ${file}`, error: failure ? 'failed' : undefined}];
    const outcome = failure === 'to load' ? {tests: [], error: 'failed'} : {tests};
    return {file, path: file, ...outcome, lastCompany: lastCompanies[file], ...more};
  };
  const aloneRuns = {};
  const found = await diagnoseAcrossFiles({
    files,
    pattern,
    order: {},
    runs: 10,
    async runAlone(file, count) {
      const own = (aloneRuns[file] ??= []);
      for (; own.length < count; runs++) own.push([runOf(file)]);
      return own;
    },
    async runArranged({rounds, inOneProcess}) {
      runs++;
      return rounds.flatMap((members, round) =>
        members.map(file => {
          const before = inOneProcess ? rounds.slice(0, round).flat() : [];
          return runOf(
            file,
            {
              before,
              beside: members.find(other => other !== file),
              isRepeat: rounds.slice(0, round).flat().includes(file),
            },
            {round, ranBeside: members.length > 1},
          );
        }),
      );
    },
    argsToRepeat: ({rounds}) => rounds.flat(),
  });
  const verdicts = found.diagnoses.map(({file, verdict}) => [file.file, verdict.kind, verdict.cause.path]);
  return {...found, verdicts, runs};
}

const FILES = filesUpTo(200);
const SOME = FILES.filter((_, i) => i % 13 === 0 || i === 199);

test('finds one culprit among 200 given files in at most 20 runs, wherever the two stand', async () => {
  for (const culprit of SOME) {
    for (const victim of SOME.filter(file => file !== culprit)) {
      const {verdicts, runs} = await diagnose(
        FILES,
        (file, {before}) => file === victim && before.includes(culprit),
      );
      expect([verdicts, runs <= 20]).toEqual([[[victim, 'failsAfterFile', culprit]], true]);
    }
  }
});

test.each([
  ['failsAfterFile', 'before', (culprit, {before}) => before.includes(culprit)],
  ['failsBesideFile', 'beside', (culprit, {beside}) => beside === culprit],
])(
  'finds in at most 20 runs that one file %s, among 200 that ran %s its last failure',
  async (kind, how, meets) => {
    for (const culprit of SOME) {
      const fails = (file, company) => file === 'victim' && meets(culprit, company);
      const {verdicts, runs} = await diagnose(['victim'], fails, {
        victim: {before: [], beside: [], [how]: FILES},
      });
      expect([verdicts, runs <= 20]).toEqual([[['victim', kind, culprit]], true]);
    }
  },
);

test('names both files of a race that either may lose', async () => {
  let meetings = 0;
  const fails = (file, {beside}) => ['f1,f3', 'f3,f1'].includes(String([file, beside])) && ++meetings % 4 < 2;
  expect((await diagnose(filesUpTo(5), fails)).verdicts.sort()).toEqual([
    ['f1', 'failsBesideFile', 'f3'],
    ['f3', 'failsBesideFile', 'f1'],
  ]);
});

test('does not say that a test passes alone if its file then fails to load', async () => {
  const fails = (file, {before}) => file === 'y' && (before.includes('x') || 'to load');
  expect(await diagnose(['x', 'y'], fails)).toMatchObject({verdicts: [], failingAlone: ['y']});
});

test('finds two files that collide only every second time', async () => {
  let meetings = 0;
  const {verdicts} = await diagnose(
    ['x', 'y'],
    (file, {beside}) => file === 'x' && beside && ++meetings % 2 === 0,
  );
  expect(verdicts).toEqual([['x', 'failsBesideFile', 'y']]);
});

test('a file that trips over its own earlier round is not blamed, and hides no collision', async () => {
  const fails = (file, {beside, isRepeat}) =>
    (file === 'f0' && isRepeat) || (file === 'f4' && beside === 'f5');
  expect(await diagnose(filesUpTo(6), fails)).toMatchObject({
    verdicts: [['f4', 'failsBesideFile', 'f5']],
    unexplained: [],
  });
});

test("a failure in a file's later round is not forgotten if it does not come again", async () => {
  let meetings = 0;
  const fails = (file, {beside}) => file === 'f0' && beside === 'f2' && ++meetings === 1;
  expect(await diagnose(filesUpTo(3), fails)).toMatchObject({
    verdicts: [],
    unexplained: [{run: {file: 'f0'}}],
  });
});

test('blames no file once another has left data behind', async () => {
  let isDirty = false;
  const fails = file => (isDirty ||= file === 'seed') && file === 'users';
  const {verdicts} = await diagnose(['users'], fails, {users: {before: ['cart', 'seed'], beside: []}});
  expect([verdicts, isDirty]).toEqual([[], true]);
});

test.each([0, 1])('blames no file for a test that fails every second time, from %d', async start => {
  let runs = start;
  expect((await diagnose(filesUpTo(3), file => file === 'f0' && ++runs % 2 === 0)).verdicts).toEqual([]);
});

test('runs no other file for one that fails alone', async () => {
  expect(await diagnose(['a'], () => true, {a: {before: FILES, beside: []}})).toMatchObject({
    verdicts: [],
    runs: 3,
  });
});

test('does not name one file where it takes two', async () => {
  const fails = (file, {before}) => file === 'f3' && before.includes('f0') && before.includes('f2');
  expect(await diagnose(filesUpTo(4), fails)).toMatchObject({
    verdicts: [],
    unexplained: [{run: {file: 'f3'}}],
  });
});

test('blames a file for fewer than 1 in 100 random failures', async () => {
  const chances = fc.sample(fc.nat(999), {seed: 3, numRuns: 60_000, unbiased: true});
  let blamed = 0;
  for (let trial = 0; trial < 1800; trial++) {
    const limit = 100 * (1 + (trial % 9));
    blamed += (await diagnose(filesUpTo(4), file => file === 'f1' && chances.pop() < limit)).verdicts.length;
  }
  expect([blamed < 18, chances.length > 0]).toEqual([true, true]);
});

test('a failure that also comes just after a file is no collision, even if a third file hides it', async () => {
  const {verdicts} = await diagnose(
    ['a', 'b', 'c'],
    (file, {before, beside}) => file === 'c' && (beside === 'a' || before.at(-1) === 'a'),
  );
  expect(verdicts).toEqual([['c', 'failsAfterFile', 'a']]);
});

test('the partner of the chosen test may be the one to fail', async () => {
  const {verdicts} = await diagnose(
    ['a', 'b'],
    (file, {beside}) => file === 'b' && beside === 'a',
    {},
    /of a/,
  );
  expect(verdicts).toEqual([['b', 'failsBesideFile', 'a']]);
});

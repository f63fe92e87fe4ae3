import fc from 'fast-check';
import {diagnoseFile} from '../../../src/diagnose/diagnoseFile';
import {Experiments} from '../../../src/diagnose/Experiments';
import {shortNamePattern} from '../../../src/diagnose/namePattern';

const namesUpTo = count => Array.from({length: count}, (_, i) => `t${i}`);

/** `fails` gets a test's name, and the names of the tests that ran before it. A shuffle reverses the order. */
async function diagnose(allNames, fails, request = {}) {
  let runs = 0;
  const runJest = async ({names, randomize = false, seed = 1, timeZone, isStressed}) => {
    runs++;
    const chosen = allNames.filter(
      name => names?.some(each => each.toLowerCase() === name.toLowerCase()) ?? true,
    );
    if (randomize && seed % 2) chosen.reverse();
    const tests = chosen.map((name, i) => {
      const error = fails(name, chosen.slice(0, i), {timeZone, isStressed});
      return {name, error: error ? String(error) : undefined};
    });
    return [{path: 'a.test.js', tests, seed, timeZone, isShuffled: randomize}];
  };
  const found = [];
  const onDiagnosis = ({test, verdict, ...counts}) =>
    found.push({
      name: test.name,
      kind: verdict.kind,
      causes: verdict.causes?.map(({name}) => name),
      ...counts,
    });
  const survey = await diagnoseFile(new Experiments(runJest), {
    runs: 10,
    order: {},
    timeZones: [],
    onDiagnosis,
    ...request,
  });
  return {found, runs, survey};
}

test('finds any one culprit among 100 tests in at most 25 runs', async () => {
  for (const culprit of namesUpTo(99)) {
    const {found, runs} = await diagnose(
      namesUpTo(100),
      (name, before) => name === 't99' && before.includes(culprit),
    );
    expect(found).toMatchObject([{name: 't99', kind: 'failsAfter', causes: [culprit]}]);
    expect(runs).toBeLessThanOrEqual(25);
  }
});

test('finds exactly the tests that a test fails after, or needs', async () => {
  const causesAndVictim = fc.subarray(namesUpTo(40), {minLength: 2, maxLength: 3});
  await fc.assert(
    fc.asyncProperty(causesAndVictim, fc.boolean(), async (chosen, isNeeded) => {
      const [victim, causes] = [chosen.at(-1), chosen.slice(0, -1)];
      const fails = (name, before) =>
        name === victim && causes.every(each => before.includes(each)) !== isNeeded;
      const {found} = await diagnose(namesUpTo(40), fails);
      expect(found).toMatchObject([{name: victim, kind: isNeeded ? 'needsEarlier' : 'failsAfter', causes}]);
    }),
    {seed: 1, numRuns: 200},
  );
});

test('blames no test for a random failure', async () => {
  const chances = fc.sample(fc.nat(999), {seed: 2, numRuns: 50_000, unbiased: true});
  const kinds = new Set();
  for (let trial = 0; trial < 900; trial++) {
    const limit = 100 * (1 + (trial % 9));
    const {found} = await diagnose(namesUpTo(20), name => name === 't15' && chances.pop() < limit);
    for (const {kind} of found) kinds.add(kind);
  }
  // A test that fails 9 times in 10 may fail all 20 runs.
  expect([...kinds].sort()).toEqual(['broken', 'random']);
  expect(chances.length).toBeGreaterThan(0);
});

test('counts the equal runs of a random test, and all runs of a broken one', async () => {
  let calls = 0;
  const {found} = await diagnose(namesUpTo(2), name => name === 't0' || ++calls % 3 === 0);
  expect(found).toMatchObject([
    {kind: 'broken', runs: 20, failures: 20},
    {kind: 'random', runs: 10, failures: 3},
  ]);
});

test('a test that a shuffle puts before the one that it needs is not called broken', async () => {
  const fails = (name, before) => name === 't3' && !before.includes('t1');
  for (const order of [{seed: 7, randomize: true}, {randomize: true}]) {
    const {found} = await diagnose(namesUpTo(5), fails, {order});
    expect(found).toMatchObject([{kind: 'needsEarlier', causes: ['t1']}]);
  }
});

test.each([
  ['it takes many tests', namesUpTo(20), (name, before) => name === 't19' && before.length > 10],
  [
    'two names differ only in case',
    ['GET', 'get', 'victim'],
    (name, before) => name === 'victim' && before.includes('get'),
  ],
  ['its namesake may be the cause', ['same', 'same'], (_, before) => before.length > 0],
])('says that the evidence does not decide if %s', async (_, names, fails) => {
  expect((await diagnose(names, fails)).found).toMatchObject([{kind: 'unknown'}]);
});

test.each([
  ['fails only here', timeZone => timeZone !== 'West', undefined],
  ['fails only elsewhere', timeZone => timeZone === 'West', 'West'],
])('a test that %s depends on the time zone', async (_, failsIn, failingZone) => {
  const fails = (name, _before, {timeZone}) => name === 't1' && failsIn(timeZone);
  const {found} = await diagnose(namesUpTo(2), fails, {timeZones: ['East', 'West']});
  expect(found.map(({name, kind, failingSetup}) => [name, kind, failingSetup.timeZone])).toEqual([
    ['t1', 'timeZone', failingZone],
  ]);
});

test.each([
  ['another error', 'unknown', timeZone => `hour in ${timeZone}`],
  ['the same error', 'broken', () => 'failed'],
])('a test that has %s in each time zone is %s', async (_, kind, errorIn) => {
  const {found} = await diagnose(namesUpTo(1), (_name, _before, {timeZone}) => errorIn(timeZone), {
    timeZones: ['East'],
  });
  expect(found).toMatchObject([{kind}]);
});

test('does not blame the time zone for a test that has begun to fail', async () => {
  let runs = 0;
  const {found} = await diagnose(namesUpTo(1), () => ++runs > 11, {timeZones: ['East']});
  expect(found).toMatchObject([{kind: 'random'}]);
});

test('under stress, it gives the counts with and without busy cores', async () => {
  let busyRuns = 0;
  const fails = (_name, _before, {isStressed}) => isStressed && ++busyRuns % 2 === 0;
  const {found} = await diagnose(namesUpTo(1), fails, {stress: true});
  expect(found).toMatchObject([{load: {busy: {runs: 10, failures: 5}, calm: {runs: 10, failures: 0}}}]);
});

test('keeps the seed of a failure among runs that were made before it began', async () => {
  let nextSeed = 0;
  const experiments = new Experiments(async ({seed = ++nextSeed}) => [
    {seed, isShuffled: true, tests: [{name: 't', error: seed === 2 ? 'failed' : undefined}]},
  ]);
  const order = {randomize: true};
  await experiments.repeat(order, 5);
  const onDiagnosis = jest.fn();
  await diagnoseFile(experiments, {runs: 3, order, timeZones: [], onDiagnosis});
  expect(onDiagnosis.mock.calls).toMatchObject([[{failingSetup: {seed: 2}}]]);
});

test('diagnoses only the chosen tests, and looks for causes among all', async () => {
  const fails = (name, before) => name === 't1' || (name === 't4' && before.includes('t0'));
  const {found} = await diagnose(namesUpTo(5), fails, {pattern: /t4/});
  expect(found).toMatchObject([{name: 't4', causes: ['t0']}]);
});

test('the short pattern chooses exactly its tests', () => {
  const name = fc.string({unit: fc.constantFrom('a', 'b', ' ', '(', '$', '\n', '😀'), maxLength: 6});
  fc.assert(
    fc.property(fc.uniqueArray(name, {minLength: 2}), names => {
      const half = names.length >> 1;
      const pattern = new RegExp(shortNamePattern(names.slice(0, half), names.slice(half)), 'i');
      expect(names.filter(each => pattern.test(each))).toEqual(names.slice(0, half));
    }),
    {seed: 3},
  );
});

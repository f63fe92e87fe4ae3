// A team works on a project whose truth is known. One test is steady, one fails at random, and one commit breaks a third.
import fc from 'fast-check';
import {compareWithEarlierRuns} from '../../../src/history/consultHistory';
import {describeRun, recordRun} from '../../../src/history/recordRun';
import {emptyRun} from '../../../src/model/run';
import {SEEDED, testCase, testFile} from '../../support/builders';

const STEPS = 40;
// No run is dropped, so the history always has the commit that broke the test.
const LIMIT = 200;
const BRANCHES = ['main', 'a', 'b', 'c'];

class Repository {
  /** The oldest commit comes first. */
  parentsByCommit = new Map([['c0', []]]);
  tips = new Map([['main', 'c0']]);
  breakingCommit;

  commit(branch, ...mergedCommits) {
    const commit = `c${this.parentsByCommit.size}`;
    this.parentsByCommit.set(commit, [this.tipOf(branch), ...mergedCommits]);
    this.tips.set(branch, commit);
    return commit;
  }

  tipOf(branch) {
    return this.tips.get(branch) ?? this.tips.get('main');
  }

  ancestorsOf(commit) {
    const ancestors = new Set([commit]);
    for (const child of ancestors) this.parentsByCommit.get(child).forEach(parent => ancestors.add(parent));
    return ancestors;
  }

  isBroken(commit) {
    return this.ancestorsOf(commit).has(this.breakingCommit);
  }

  ancestryOf(commit, isShallow) {
    const ancestors = this.ancestorsOf(commit);
    const all = [...this.parentsByCommit].filter(([other]) => ancestors.has(other)).reverse();
    return {parentsByCommit: new Map(isShallow ? [[commit, []]] : all), isComplete: !isShallow};
  }
}

/** Returns each run with what the history said about it. */
function simulate(seed) {
  const chances = fc.sample(fc.noBias(fc.nat(999)), {seed, numRuns: 2000});
  const happens = probability => chances.pop() < 1000 * probability;
  const pick = list => list[chances.pop() % list.length];
  const repository = new Repository();
  let history = {runs: [], files: new Map(), sourceRecordsByRun: new Map()};
  const runs = [];

  function test(branch, commit, {clean = true, filter} = {}) {
    const isProof = clean && !filter;
    // Edits and filters may give any result.
    const fails = truth => (isProof ? truth : happens(0.5));
    const failed = {steady: fails(false), random: happens(0.4), real: fails(repository.isBroken(commit))};
    const tests = Object.entries(failed).map(([title, hasFailed]) =>
      testCase(title, {status: hasFailed ? 'failed' : 'passed'}),
    );
    const origin = {branch, commit, parents: repository.parentsByCommit.get(commit), clean};
    const run = {...emptyRun(1000 * runs.length), files: [testFile('a.test.js', tests)], origin, filter};
    const currentRun = describeRun(run, undefined, {onDefaultBranch: branch === 'main'});
    const ancestry = repository.ancestryOf(commit, happens(0.5));
    const said = compareWithEarlierRuns(history, {run, currentRun}, {ancestry, limit: LIMIT});
    history = recordRun(history, run, {currentRun, limit: LIMIT});
    const [steady, random, real] = tests.map(each => said.byTestOrFile.get(each));
    runs.push({commit, isProof, failed, steady, random, real});
  }

  test('main', 'c0');
  for (let step = 0; step < STEPS; step++) {
    const branch = pick(BRANCHES);
    if (happens(0.2)) test(branch, repository.tipOf(branch), {clean: false});
    if (happens(0.2)) test(branch, repository.tipOf(branch), {filter: '-t'});
    if (happens(0.1)) test(branch, repository.tipOf(branch));
    const commit = repository.commit(branch);
    if (step === STEPS / 2) repository.breakingCommit = commit;
    test(branch, commit);
    if (branch !== 'main' && happens(0.3)) {
      test('main', repository.commit('main', commit));
      repository.tips.delete(branch);
    }
  }
  return {repository, runs};
}

const SIMULATIONS = Array.from({length: 25}, (_, i) => simulate(SEEDED.seed + i));

test('only a commit whose clean, whole runs all failed is ever blamed, and only by its descendants', () => {
  const blames = SIMULATIONS.flatMap(({repository, runs}) =>
    runs.flatMap((run, position) =>
      ['steady', 'random', 'real'].flatMap(name => {
        const blamed = run[name].since?.commit;
        if (!blamed) return [];
        const proofs = runs
          .slice(0, position + 1)
          .filter(({commit, isProof}) => isProof && commit === blamed);
        const hasAlwaysFailed = proofs.length > 0 && proofs.every(({failed}) => failed[name]);
        return {name, blamed, isRight: hasAlwaysFailed && repository.ancestorsOf(run.commit).has(blamed)};
      }),
    ),
  );
  expect(blames.length).toBeGreaterThan(100);
  expect(blames.filter(({isRight}) => !isRight)).toEqual([]);
});

test('every clean, whole run after the real break names the commit that made it', () => {
  for (const {repository, runs} of SIMULATIONS) {
    const broken = runs.filter(({isProof, failed}) => isProof && failed.real);
    expect(new Set(broken.map(({real}) => real.since?.commit))).toEqual(new Set([repository.breakingCommit]));
  }
});

test('the random test is found to be unstable, and no other ever is', () => {
  for (const {runs} of SIMULATIONS) {
    expect(runs.filter(({steady, real}) => steady.unstable || real.unstable)).toEqual([]);
    expect(runs.at(-1).random.unstable).toBe(true);
  }
});

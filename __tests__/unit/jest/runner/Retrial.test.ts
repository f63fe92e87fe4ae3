import {Retrial} from '../../../../src/jest/runner/Retrial';

/** Returns the batches that run in two workers, if these files had failed and now pass. The others could be reused. */
async function batchesFor(failures) {
  const plans = [...'abcde'].map(path => ({
    test: {path},
    project: {},
    quarantined: [],
    decision: failures[path]
      ? {failure: {beside: [], after: [], tests: ['t'], runsOnce: false, ...failures[path]}}
      : {pass: {}},
  }));
  const batches = [];
  const retrial = new Retrial(
    plans,
    {isInBand: false, config: {maxWorkers: 2}},
    async (batch, {maxWorkers}, holding) => {
      if (batch.length > 0) {
        batches.push(batch.map(plan => plan.test.path).join(maxWorkers === 1 ? ' then ' : ' and '));
      }
      for (const plan of batch) {
        if (holding.isHeld(plan)) {
          holding.onHeld({plan, hasFailed: false, failedTests: [], report: {inputs: {isIncomplete: false}}});
        } else plan.isReported = true;
      }
    },
  );
  await retrial.settle(plans.filter(plan => retrial.isSuspect(plan)));
  return batches;
}

const ALL = 'a and b and c and d and e';

test.each([
  [{c: {after: ['a']}}, ['c', 'a then c']],
  [{c: {after: ['a'], beside: ['b']}}, ['c', ALL, 'a then c', 'c and b']],
  [{c: {beside: ['a', 'b']}}, ['c', ALL, 'c and a and b', 'c and b']],
  [{b: {beside: ['a']}, d: {beside: ['a']}}, ['b and d', ALL, 'b and a', 'd and a']],
  [{c: {beside: ['b']}, e: {after: ['a', 'b']}}, ['c and e', ALL, 'a then b then e', 'c and b']],
])('after the failures %j, the batches are: %j', async (failures, batches) => {
  expect(await batchesFor(failures)).toEqual(batches);
});

import {Retrial} from '../../../../src/jest/runner/Retrial';

/** Returns the batches that run in two workers, if these files had failed and now pass. The others could be reused. */
async function batchesFor(failures) {
  const plans = [...'abcde'].map(path => ({
    test: {path},
    project: {},
    decision: failures[path]
      ? {failure: {beside: [], after: [], runsOnce: false, ...failures[path]}}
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
          holding.onHeld({plan, hasFailed: false, report: {inputs: {isIncomplete: false}}});
        } else plan.isReported = true;
      }
    },
  );
  await retrial.settle(plans.filter(plan => retrial.isSuspect(plan)));
  return batches;
}

test.each([
  [{c: {after: ['a'], beside: ['b']}}, ['c', 'a then c', 'c and b']],
  [{b: {beside: ['a']}, d: {beside: ['a']}}, ['b and d', 'b and a and d']],
  [{c: {beside: ['b']}, e: {after: ['a', 'b']}}, ['c and e', 'a and b and c and e']],
])('after the failures %j, each file of the company runs once: %j', async (failures, batches) => {
  expect(await batchesFor(failures)).toEqual(batches);
});

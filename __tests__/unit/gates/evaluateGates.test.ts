import {evaluateGates, planGates} from '../../../src/gates/evaluateGates';
import {withDefaults} from '../../../src/options/table';
import {fileCovered, reportOf} from '../../support/builders';

const {run, coverage} = reportOf({coverage: {files: new Map([['a.js', fileCovered(1, 1)]])}});

test.each([
  ['coverage that went missing', {global: {lines: 1}}, {coverageFault: 'disk on fire'}, 'disk on fire'],
  ['a check that throws', {['*'.repeat(70_000)]: {lines: 1}}, {}, 'pattern is too long'],
])('a gate that cannot be evaluated fails: %s', async (_, thresholds, fields, cause) => {
  expect(
    await evaluateGates(planGates(withDefaults({thresholds})), {
      run: {...run, ...fields},
      summaries: coverage,
      rootDir: '/app',
    }),
  ).toMatchObject([{status: 'failed', findings: [{text: [`Could not be checked: ${cause}`]}]}]);
});

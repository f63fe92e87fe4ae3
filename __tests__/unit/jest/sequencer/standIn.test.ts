import {BalancingSequencer} from '../../../../src/jest/sequencer/BalancingSequencer';

jest.mock('../../../../src/jest/internals/sequencer', () => ({
  jestsSequencer() {
    throw new Error('Jest is not installed');
  },
}));

test("without Jest's own sequencer, the files keep their order and the lost feature is named", async () => {
  const sequencer = new BalancingSequencer({globalConfig: {watch: true}});
  const tests = [{path: 'b.test.js'}, {path: 'a.test.js'}];
  expect(await sequencer.sort(tests)).toEqual(tests);

  const printError = jest.spyOn(console, 'error').mockImplementation(() => {});
  sequencer.cacheResults(tests, {});
  expect(printError).toHaveBeenCalledWith(
    expect.stringContaining('does not note failures for --onlyFailures: Jest is not installed'),
  );
});

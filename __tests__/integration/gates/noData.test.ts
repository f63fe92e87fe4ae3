import {fileWithHits} from '../../support/builders';
import {debriefIn} from '../../support/commandLine';

const EMPTY = {'c.json': {'a.js': fileWithHits([])}, 't.json': {global: {lines: 80}}};

test('entries that are all empty pass no threshold', async () => {
  expect(await debriefIn(EMPTY, 'check c.json --thresholds t.json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('no data is not a pass'),
  });
});

test('they set no baseline', async () => {
  const {status, has} = await debriefIn(EMPTY, 'ratchet c.json --baseline-file base.json');
  expect([status, has('base.json')]).toEqual([2, false]);
});

test('a metric that the coverage lacks is not at 100%', async () => {
  const files = {'s.json': {'a.js': {lines: {total: 1, covered: 1}}}, 't.json': {global: {branches: 80}}};
  expect(await debriefIn(files, 'check s.json --thresholds t.json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('the coverage has no branches'),
  });
});

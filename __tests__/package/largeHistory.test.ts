import {statSync} from 'node:fs';
import {newHistory} from '../support/branchHistory';

test('a history of 10,000 source files stays under 5 MB', async () => {
  const {record, file} = newHistory();
  for (let run = 0; run < 12; run++) {
    const entries = Array.from({length: 10_000}, (_, i) => [
      `packages/p${i % 97}/src/Module${i}.tsx`,
      [(i * run) % 11, `${i} ${run}`],
    ]);
    await record(`${run < 7 ? 'main' : 'a'}@c${run}`, 'p', {coverage: Object.fromEntries(entries)});
  }
  expect(statSync(file).size).toBeLessThan(5e6);
});

// usage: npm run bench [-- SUITE...]
import {cpus} from 'node:os';

const SUITES = [
  'reporter',
  'page',
  'merge',
  'thresholds',
  'realRun',
  'fastCoverage',
  'openHandles',
  'reuse',
  'store',
  'history',
  'sequencer',
  'shards',
  'suspects',
  'load',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = chosen.find(name => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${SUITES.join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | Ours | Against | Ratio | Target | |\n| --- | --: | --: | --: | --: | --- |');
for (const name of chosen) await (await import(`./suites/${name}.mjs`)).default();

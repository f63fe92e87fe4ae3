import assert from 'node:assert';
import {readFileSync} from 'node:fs';
import path from 'node:path';
import {mergeCoverage, mergeCoverageReports} from '../../dist/library.mjs';
import {COMMAND, inBench, medians, newFolder, node, timed, writeFile} from '../support/measure.mjs';
import {limitRow, ratioRow} from '../support/table.mjs';
import {coverageMap} from '../workloads/coverage.cjs';

const ROUNDS = 5;

function coverageFiles(shards, files) {
  const folder = newFolder();
  for (let shard = 1; shard <= shards; shard++) {
    writeFile(path.join(folder, `in/${shard}.json`), JSON.stringify(coverageMap(folder, files, shard)));
  }
  return folder;
}

async function againstNyc() {
  const large = coverageFiles(8, 2000);
  const merge = folder => () =>
    node([COMMAND, 'merge', 'in', '--coverage-file', 'ours.json', '--no-html'], folder);
  const [ours, nyc] = await medians(ROUNDS, merge(large), () =>
    node([inBench('node_modules/nyc/bin/nyc.js'), 'merge', 'in', 'nyc.json'], large),
  );
  const [ourResult, nycResult] = ['ours.json', 'nyc.json'].map(file =>
    JSON.parse(readFileSync(path.join(large, file), 'utf8')),
  );
  assert.deepStrictEqual(ourResult, nycResult);

  ratioRow(
    'Merge 8 × 2,000 files to Istanbul JSON, against nyc merge',
    ours.wall_ms,
    nyc.wall_ms,
    'ms',
    0.25,
  );
  ratioRow('The same, peak memory', ours.peak_mb, nyc.peak_mb, 'MB', 1);
}

async function hundredReports() {
  const folder = newFolder();
  const counts = {lines: {total: 10, hit: 5}, branches: {total: 4, hit: 2}};
  const hundred = make => Array.from({length: 100}, (_, i) => make(i));
  const summaries = hundred(report => ({
    total: counts,
    data: Object.fromEntries(hundred(file => [`${report}/${file}.js`, counts])),
  }));
  const saved = (name, reportOf) =>
    hundred(i => {
      const file = path.join(folder, name, `${i}.json`);
      writeFile(file, JSON.stringify(reportOf(i)));
      return file;
    });
  const figures = {line: 10, pct: 80};
  const inputs = {
    '{paths} reports': saved('paths', i => ({
      paths: hundred(file => ({
        path: `${i}/${file}.js`,
        statements: figures,
        functions: figures,
        branches: figures,
      })),
    })),
    'Istanbul reports of the same files': saved('same', i => coverageMap('/repo', 100, i)),
  };
  const [added] = await medians(
    ROUNDS,
    timed(() => mergeCoverage(summaries)),
  );
  limitRow('mergeCoverage, 100 reports of 100 files each', added.ms, 'ms', 2000);
  for (const [kind, files] of Object.entries(inputs)) {
    const [merged] = await medians(
      ROUNDS,
      timed(() => mergeCoverageReports(files)),
    );
    limitRow(`mergeCoverageReports, as many ${kind}`, merged.ms, 'ms', 2000);
  }
  const different = saved('different', i => coverageMap(`/repo${i}`, 100, i));
  const [merged, parsed] = await medians(
    ROUNDS,
    timed(() => mergeCoverageReports(different)),
    timed(() => different.map(file => JSON.parse(readFileSync(file, 'utf8')))),
  );
  ratioRow(
    'mergeCoverageReports, 10,000 different files, against JSON.parse alone',
    merged.ms,
    parsed.ms,
    'ms',
    1.5,
  );
}

export default async function merge() {
  await againstNyc();
  await hundredReports();
}

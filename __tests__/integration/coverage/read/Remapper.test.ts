import {readFileSync} from 'node:fs';
import path from 'node:path';
import {Collector} from '../../../../src/library/Collector';
import {mergeCoverageReports} from '../../../../src/library/mergeCoverageReports';
import {writeReports} from '../../../../src/library/writeReports';
import {fileWithHits} from '../../../support/builders';
import {debriefIn} from '../../../support/commandLine';
import {temporaryFolder} from '../../../support/files';
import {debrief} from '../../../support/processes';

// Generated lines 2 and 3 come from lines 1 and 2 of the source; line 1 is a helper of the compiler's.
const raw = (file, source) => ({
  [file]: {
    ...fileWithHits([1, 1, 0], file),
    inputSourceMap: {version: 3, sources: [source], names: [], mappings: ';AAAA,oBAAoB;AACpB,oBAAoB'},
  },
});

test('the command counts the original source, and does not remap its own output again', async () => {
  const {stdout, cwd} = await debriefIn(
    {'raw.json': raw('out/a.js', '../src/a.ts')},
    'merge raw.json --coverage-file once.json',
  );
  expect(stdout).toContain('Statements: 50% (1/2)');
  await debrief(['merge', 'once.json', '--coverage-file=twice.json'], {cwd});
  const [once, twice] = ['once.json', 'twice.json'].map(file =>
    JSON.parse(readFileSync(path.join(cwd, file), 'utf8')),
  );
  expect(Object.keys(once)).toEqual([path.join(cwd, 'src/a.ts')]);
  expect(twice).toEqual(once);
});

test("the library's file reader and report writer remap too", async () => {
  const coverage = raw('/app/out/a.js', '../src/a.ts');
  const dir = temporaryFolder({'raw.json': coverage});
  expect(Object.keys(await mergeCoverageReports([path.join(dir, 'raw.json')]))).toEqual(['/app/src/a.ts']);
  const collector = new Collector();
  collector.add(coverage);
  writeReports(collector, ['lcovonly'], {dir});
  expect(readFileSync(path.join(dir, 'lcov.info'), 'utf8')).toMatch(
    /SF:.*src\/a.ts\n.*DA:1,1\nDA:2,0\nLF:2/s,
  );
});

test('a map that cannot be used is named, and its figures are kept', async () => {
  const files = {'raw.json': {'a.js': {...fileWithHits([1, 0]), inputSourceMap: {}}}};
  expect((await debriefIn(files, 'merge raw.json')).stdout).toMatch(
    /Lines: 50%.*source map that cannot be used for a.js/s,
  );
});

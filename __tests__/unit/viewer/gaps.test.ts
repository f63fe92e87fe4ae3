// Istanbul's own HTML report is the oracle: it marks each piece of code that never ran, and steps through the marks.
import {readdirSync, readFileSync} from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import {createFileCoverage} from 'istanbul-lib-coverage';
import {createInstrumenter} from 'istanbul-lib-instrument';
import annotateLikeIstanbul from 'istanbul-reports/lib/html/annotator';
import {findGaps} from '../../../src/output/html/findGaps';
import {gapLinesOf} from '../../../src/viewer/app/files/annotate';
import {unpackGaps} from '../../../src/viewer/app/files/unpackGaps';
import {SEEDED} from '../../support/builders';
import {REPOSITORY} from '../../support/files';

const FILES = ['src/history', 'src/viewer/app/files'].flatMap(folder =>
  readdirSync(path.join(REPOSITORY, folder)).map(name => {
    const source = readFileSync(path.join(REPOSITORY, folder, name), 'utf8');
    const parserPlugins = name.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'];
    const instrumenter = createInstrumenter({esModules: true, parserPlugins});
    instrumenter.instrumentSync(source, name);
    return {source, coverage: instrumenter.lastFileCoverage()};
  }),
);

function withHits(coverage, hits) {
  let next = 0;
  const hit = () => hits[next++ % hits.length];
  const each = (counters, valueOf) =>
    Object.fromEntries(Object.entries(counters).map(([id, value]) => [id, valueOf(value)]));
  return {
    ...coverage,
    s: each(coverage.s, hit),
    f: each(coverage.f, hit),
    b: each(coverage.b, arms => arms.map(hit)),
  };
}

const stopsOf = coverage => gapLinesOf(unpackGaps(findGaps(coverage)));

test('stepping stops on every line on which Istanbul marks a gap', () => {
  const hitsArbitrary = fc.array(fc.constantFrom(0, 1, 1, 1), {minLength: 7, maxLength: 50});
  fc.assert(
    fc.property(fc.nat(FILES.length - 1), hitsArbitrary, (index, hits) => {
      const {source, coverage} = FILES[index];
      const file = withHits(coverage, hits);
      const {annotatedCode} = annotateLikeIstanbul(createFileCoverage(structuredClone(file)), source);
      const marked = annotatedCode.flatMap((html, i) =>
        /cstat-no|fstat-no|cbranch-no|missing-if-branch/.test(html) ? i + 1 : [],
      );
      expect(stopsOf(file)).toEqual(expect.arrayContaining(marked));
    }),
    {...SEEDED, numRuns: 100},
  );
});

test('a file that ran in full has no stop', () => {
  expect(FILES.flatMap(({coverage}) => stopsOf(withHits(coverage, [1])))).toEqual([]);
});

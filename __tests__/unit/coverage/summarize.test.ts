import fc from 'fast-check';
import libCoverage from 'istanbul-lib-coverage';
import {summarizeFile} from '../../../src/coverage/summarize';
import {fileWithHits, SEEDED, span} from '../../support/builders';

test("summaries equal Istanbul's, whatever the order of the statements and their ids", () => {
  const statements = fc.array(
    fc.record({line: fc.integer({min: 1, max: 5}), hits: fc.integer({min: -1, max: 2})}),
  );
  const idOf = fc.constantFrom(
    i => i,
    i => i + 1,
    i => 2 * i,
    i => `s${i}`,
  );
  const property = fc.property(statements, fc.boolean(), idOf, (list, inOrder, id) => {
    const ordered = inOrder ? list.toSorted((a, b) => a.line - b.line) : list;
    const byId = valueOf => Object.fromEntries(ordered.map((statement, i) => [id(i), valueOf(statement)]));
    const file = {...fileWithHits([]), statementMap: byId(({line}) => span(line)), s: byId(({hits}) => hits)};
    expect(summarizeFile(file)).toEqual(libCoverage.createFileCoverage(file).toSummary().toJSON());
  });
  fc.assert(property, SEEDED);
});

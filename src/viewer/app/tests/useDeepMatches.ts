import {useEffect, useMemo, useState} from 'preact/hooks';
import {testFilesOf, hasLines, recordsOfLine, type CoverageRecord} from '../../../model/coverageByTestFile';
import {stripColours} from '../../../wording/plainText';
import type {FileDetails} from '../../pageData';
import {load} from '../data/blocks';
import type {PageFile, PageRun, PageTest} from '../data/loadRun';
import {useCoverageByTestFile, type PageCoverageByTestFile} from '../data/useCoverageByTestFile';
import type {DeepMatches} from './matchFile';
import type {Query} from './query';

/** The errors of each test or file as one text, in lower case and without colours. */
type ErrorTexts = Map<PageTest | PageFile, string>;

// The texts are kept outside the hook, so that they survive a visit to another view.
let cachedErrorTexts: ErrorTexts | undefined;

const searchableText = (errors: string[]): string => stripColours(errors.join('\n')).toLowerCase();

async function loadErrorTexts({files}: PageRun): Promise<ErrorTexts> {
  const texts: ErrorTexts = new Map();
  for (const file of files) {
    if (!file.details) continue;
    const details = await load<FileDetails>(file.details);
    if (details.error !== undefined) texts.set(file, searchableText([details.error]));
    for (const [position, {errors = [], retryErrors = []}] of Object.entries(details.tests)) {
      const test = file.tests[Number(position)];
      if (test) texts.set(test, searchableText([...errors, ...retryErrors]));
    }
  }
  return texts;
}

/**
 * Finds the coverage records for a value of the search field `covers:`, which is `PATH` or `PATH:LINE`. A whole path
 * selects that file. Any other text selects every file that has it in its path.
 */
function findRecords({recordsBySource}: PageCoverageByTestFile, value: string): CoverageRecord<PageFile>[] {
  // A leading "./" and a column are ignored: `./src/a.js:12:5` gives the path `src/a.js` and the line 12.
  const [, pathPart = '', line] = /^(?:\.\/)?(.*?)(?::(\d+)(?::\d+)?)?$/.exec(value) ?? [];
  const matching = [...recordsBySource].filter(([path]) => path.toLowerCase().includes(pathPart));
  const exact = matching.filter(([path]) => path.length === pathPart.length);
  const sources = exact.length > 0 ? exact : matching;
  return sources.flatMap(([, records]) => (line ? recordsOfLine(records, Number(line)) : records));
}

/** Explains why `covers:` found nothing, or could not narrow its matches to a line. */
function coversNote(run: PageRun, query: Query, records: CoverageRecord<PageFile>[]): string | undefined {
  if (query.covers.length === 0) return undefined;
  if (!run.coverageByTestFile) return 'this report does not know which test file ran what';
  const asksForLine = query.covers.some(value => /:\d+$/.test(value));
  if (!asksForLine) return undefined;
  if (records.length === 0) return 'no statement that ran starts on that line';
  return hasLines(records) ? undefined : 'only whole files are known';
}

/** Searches for `covers:` and `error:`. The data that each needs is loaded only once a query uses it. */
export function useDeepMatches(run: PageRun, query: Query): DeepMatches & {note?: string} {
  const searchesCoverage = query.covers.length > 0;
  const searchesErrors = query.error.length > 0;
  const coverageByTestFile = useCoverageByTestFile(run, searchesCoverage);
  const [errorTexts, setErrorTexts] = useState(cachedErrorTexts);
  useEffect(() => {
    if (!searchesErrors || errorTexts) return;
    void loadErrorTexts(run).then(texts => {
      cachedErrorTexts = texts;
      setErrorTexts(texts);
    });
  }, [searchesErrors]);

  return useMemo(() => {
    const records = coverageByTestFile
      ? query.covers.flatMap(value => findRecords(coverageByTestFile, value))
      : [];
    const failing = [...(errorTexts ?? [])].flatMap(([owner, text]) =>
      query.error.some(value => text.includes(value)) ? [owner] : [],
    );
    return {
      covering: searchesCoverage ? new Set(testFilesOf(records)) : undefined,
      failing: searchesErrors ? new Set(failing) : undefined,
      note: coversNote(run, query, records),
    };
  }, [query, coverageByTestFile, errorTexts]);
}

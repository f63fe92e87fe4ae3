import {useEffect, useMemo, useState} from 'preact/hooks';
import {withoutFrames} from '../../../failures/stack';
import {hasLines, testFilesOf} from '../../../model/coverageByTestFile';
import {stripColours} from '../../../wording/plainText';
import type {FileDetails} from '../../pageData';
import {load} from '../data/blocks';
import type {PageFile, PageRun, PageTest} from '../data/loadRun';
import {useCoverageByTestFile, type PageCoverageByTestFile} from '../data/useCoverageByTestFile';
import {answerFor, type LineAnswer} from '../files/whoCovers';
import type {DeepMatches} from './matchFile';
import {parsePlace, type Query} from './query';

/** The errors of each test or file as one text, in lower case and without colours or stacks. */
type ErrorTexts = Map<PageTest | PageFile, string>;

// The texts are kept outside the hook, so that they survive a visit to another view.
let cachedErrorTexts: ErrorTexts | undefined;

const searchableText = (errors: string[]): string =>
  stripColours(errors.map(withoutFrames).join('\n')).toLowerCase();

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
 * Finds who ran the code, for a value of the search field `covers:`, which is `PATH` or `PATH:LINE`. A whole path
 * selects that file. Any other text selects every file that has it in its path.
 */
function findAnswers({sources}: PageCoverageByTestFile, value: string): LineAnswer[] {
  const {path: wanted, line} = parsePlace(value);
  const matching = [...sources].filter(([path]) => path.toLowerCase().includes(wanted));
  const exact = matching.filter(([path]) => path.length === wanted.length);
  return (exact.length > 0 ? exact : matching).flatMap(([, source]) => answerFor(source, line));
}

/** Explains why `covers:` found nothing, or could not narrow its matches to a line. */
function coversNote(run: PageRun, query: Query, answers: LineAnswer[]): string | undefined {
  if (query.covers.length === 0) return undefined;
  if (!run.coverageByTestFile) return 'this report does not know which test file ran what';
  const asksForLine = query.covers.some(value => parsePlace(value).line);
  const records = answers.flatMap(({ran}) => ran);
  const ranAround = answers.some(({ranOnlyAround}) => ranOnlyAround.length > 0);
  if (records.length === 0 && ranAround) return 'no test file ran the function or branch on that line';
  if (records.length === 0) return `no test file is known to run that ${asksForLine ? 'line' : 'file'}`;
  if (!asksForLine) return undefined;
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
    const answers = coverageByTestFile
      ? query.covers.flatMap(value => findAnswers(coverageByTestFile, value))
      : [];
    const failing = [...(errorTexts ?? [])].flatMap(([owner, text]) =>
      query.error.some(value => text.includes(value)) ? [owner] : [],
    );
    return {
      covering: searchesCoverage ? new Set(testFilesOf(answers.flatMap(({ran}) => ran))) : undefined,
      failing: searchesErrors ? new Set(failing) : undefined,
      note: coversNote(run, query, answers),
    };
  }, [query, coverageByTestFile, errorTexts]);
}

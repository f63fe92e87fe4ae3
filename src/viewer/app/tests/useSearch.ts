import {useMemo} from 'preact/hooks';
import type {PageRun} from '../data/loadRun';
import type {Route} from '../route';
import {findPasted} from './findPasted';
import {fieldToken, isEmpty, parseQuery, type Query} from './query';
import {matchFiles, type MatchedFile} from './testRows';
import {useDeepMatches} from './useDeepMatches';

/** Matches a file's name with any line, as in `src/cart.ts:12`. */
const PLACE = /^\S+\.\w+(:[\d:-]+)?$/;

interface Search {
  query: Query;
  matches: MatchedFile[];
  note?: string;
}

/** Finds the tests that a route asks for. Text that finds nothing is read in other ways, one after the other. */
export function useSearch(run: PageRun, {q: text = '', suite}: Route): Search {
  const files = useMemo(() => run.files.filter(file => !suite || file.id === suite), [run, suite]);
  const query = useMemo(() => parseQuery(text), [text]);
  const deepMatches = useDeepMatches(run, query);
  const matches = useMemo(() => {
    const found = matchFiles(run, files, query, deepMatches);
    return found.length > 0 ? found : findPasted(run, files, text, !isEmpty({...query, word: []}));
  }, [files, query, deepMatches]);

  const [word = ''] = query.word;
  const place = matches.length === 0 && /^(\S+|- .*)$/.test(text.trim()) && PLACE.test(word) ? word : '';
  const coversQuery = useMemo(() => parseQuery(place && fieldToken('covers', place)), [place]);
  const covering = useDeepMatches(run, coversQuery);
  const coveringMatches = useMemo(
    () => (place ? matchFiles(run, files, coversQuery, covering) : []),
    [files, covering],
  );
  return coveringMatches.length > 0
    ? {query, matches: coveringMatches, note: covering.note ?? 'their files ran that code'}
    : {query, matches, note: deepMatches.note};
}

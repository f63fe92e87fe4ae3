import {closest} from 'fastest-levenshtein';

/** The candidate that is spelt most like the word, for a "Did you mean" hint. */
export function closestSpelling(word: string, candidates: readonly string[]): string | undefined {
  return candidates.length > 0 ? closest(word, candidates) : undefined;
}

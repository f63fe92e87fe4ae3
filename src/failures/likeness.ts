// Finding what a failed test got in place of the text that it expected. Two texts are the more alike the more pairs of
// neighbouring letters they share (Dice's coefficient).

function letterPairsOf(text: string): Set<string> {
  const letters = text.toLowerCase().replace(/\s/g, '');
  return new Set(Array.from({length: Math.max(1, letters.length - 1)}, (_, i) => letters.slice(i, i + 2)));
}

/** The candidates with their likeness, from 0 to 1. The most alike comes first. */
export function rankByLikeness<Candidate>(
  sought: string,
  candidates: readonly Candidate[],
  textOf: (candidate: Candidate) => string,
): {candidate: Candidate; likeness: number}[] {
  const soughtPairs = letterPairsOf(sought);
  const ranked = candidates.map(candidate => {
    const pairs = letterPairsOf(textOf(candidate));
    const sharedCount = [...pairs].filter(pair => soughtPairs.has(pair)).length;
    return {candidate, likeness: (2 * sharedCount) / (pairs.size + soughtPairs.size)};
  });
  return ranked.sort((a, b) => b.likeness - a.likeness);
}

/** Where in a long text the stretch begins that is most like the sought one. */
export function startOfNearest(sought: string, text: string): number {
  const step = Math.max(4, Math.ceil(sought.length / 2));
  const starts = Array.from({length: Math.ceil(text.length / step)}, (_, i) => i * step);
  const [best] = rankByLikeness(sought, starts, start => text.slice(start, start + sought.length + step));
  return best?.candidate ?? 0;
}

export function sharedStartLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

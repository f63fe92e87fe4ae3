import type {FileGaps, PackedGaps} from '../../pageData';

export function toTuples<Tuple extends number[]>(numbers: number[], size: Tuple['length']): Tuple[] {
  const tuples: Tuple[] = [];
  for (let start = 0; start < numbers.length; start += size) {
    tuples.push(numbers.slice(start, start + size) as Tuple);
  }
  return tuples;
}

export const unpackGaps = (packed: PackedGaps): FileGaps => ({
  ...packed,
  lineHits: toTuples(packed.lineHits, 2),
  missed: toTuples(packed.missed, 4),
  untaken: toTuples(packed.untaken, 4),
  partialBranches: toTuples(packed.partialBranches, 4),
});

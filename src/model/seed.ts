/** Matches the seed as a whole number, so that the seed 12 is not found in 512. */
export const seedPattern = (seed: number): RegExp => new RegExp(`(?<!\\d)${seed}(?!\\d)`, 'g');

/** Makes a title the same in every run, by putting a placeholder in place of the run's seed. */
export const withoutSeed = (title: string, seed: number | undefined): string =>
  seed === undefined ? title : title.replace(seedPattern(seed), '<seed>');

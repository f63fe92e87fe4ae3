import {groupBy} from '../base/records';
import {compareText} from '../base/text';
import type {EntryMatch, QuarantineEntry, QuarantineTerms} from '../model/quarantine';
import {fullNameOf, withoutSeed, type TestFile, type Titles} from '../model/testFile';
import {quoteTitles, testLabel} from '../wording/format';
import {printableLine} from '../wording/plainText';

type FileIdentity = Pick<TestFile, 'path' | 'project'>;

const LEADING_MARK = /^[●✖✕-] /;

/** The ways in which Jest and our summary print the name of a test. */
function printedNames(test: Titles, {path, project}: FileIdentity): string[] {
  const withPathForSuite = test.ancestors.length > 0 ? test : {...test, ancestors: [path]};
  const names = [fullNameOf(test), testLabel(test), quoteTitles(test), quoteTitles(withPathForSuite)];
  const withProject = project ? names.map(name => `[${project}] ${name}`) : [];
  return [...names, ...withProject].map(name => printableLine(name).trim());
}

/** Finds the tests that the entries of a quarantine file name, and remembers which entries have found one. */
export class Quarantine {
  readonly #entries: readonly QuarantineEntry[];
  readonly #entriesByPath: Map<string, QuarantineEntry[]>;
  /** The most tests that each entry has matched in one run of its file. */
  readonly #matchCounts = new Map<QuarantineEntry, number>();
  readonly #seed?: number;

  constructor(entries: readonly QuarantineEntry[], seed?: number) {
    this.#entries = entries;
    // Of two entries for one test, the one that lasts longer comes last, and counts.
    const byLastDay = entries.toSorted((a, b) => compareText(a.until, b.until));
    this.#entriesByPath = groupBy(byLastDay, entry => entry.file);
    this.#seed = seed;
  }

  get matches(): EntryMatch[] {
    return this.#entries.map(entry => {
      const {file, name, project} = entry;
      const count = this.#matchCounts.get(entry) ?? 0;
      const coveredTests = count > 1 && !entry.hasEnded ? count : undefined;
      return {file, name, project, hasMatched: count > 0, coveredTests};
    });
  }

  entriesFor({path, project}: FileIdentity): QuarantineEntry[] {
    const entries = this.#entriesByPath.get(path) ?? [];
    return entries.filter(entry => entry.project === undefined || entry.project === project);
  }

  /** The terms for each listed test, by its position in `tests`. */
  match(file: FileIdentity, tests: readonly Titles[]): Map<number, QuarantineTerms> {
    const terms = new Map<number, QuarantineTerms>();
    for (const entry of this.entriesFor(file)) {
      const {until, hasEnded, reason, owner} = entry;
      const positions = this.#positionsOf(entry.name, file, tests);
      for (const position of positions) terms.set(position, {until, hasEnded, reason, owner});
      this.#matchCounts.set(entry, Math.max(positions.length, this.#matchCounts.get(entry) ?? 0));
    }
    return terms;
  }

  /** A printed form counts only if no test has exactly this name, so that an entry cannot hide a second test. */
  #positionsOf(name: string, file: FileIdentity, tests: readonly Titles[]): number[] {
    const positionsWith = (wanted: string, namesOf: (test: Titles) => string[]): number[] =>
      tests.flatMap((test, position) =>
        namesOf(test).some(each => each === wanted || withoutSeed(each, this.#seed) === wanted)
          ? position
          : [],
      );
    const exact = positionsWith(name, test => [fullNameOf(test)]);
    if (exact.length > 0) return exact;
    // A line of our summary goes on with the test's file.
    const [beforeFile = ''] = printableLine(name).split(` ${file.path}`);
    return positionsWith(beforeFile.trim().replace(LEADING_MARK, ''), test => printedNames(test, file));
  }
}

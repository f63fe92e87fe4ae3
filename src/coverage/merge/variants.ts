import {compareText} from '../../base/text';
import type {FileCoverage} from '../../model/coverage';
import {combineCounters, copyCounters, hasHits} from '../counters';
import type {MergeStrategy} from '../counters';
import {combineEnclosingHits, enclosingHitsOf, withEnclosingHits} from './enclosingHits';
import type {EnclosingHits} from './enclosingHits';
import {sameItems} from './sameItems';
import {isFromV8, uniteEntries} from './uniteEntries';

/**
 * The combined counters of all coverage entries for one source file that have the same location maps. A file's variants
 * are kept apart until the end of the merge, which makes the result independent of the order of the inputs. The
 * library's disk store saves variants as JSON, so the names of the members must not change.
 */
export interface Variant {
  file: FileCoverage;
  /** The name of the first input that had hits, for warnings. Undefined while the variant has no hits. */
  hitBy?: string;
  /**
   * Set once `file` combines several entries from the V8 coverage provider, because it then no longer shows which
   * blocks each one left out.
   */
  enclosingHits?: EnclosingHits;
}

const MAX_V8_VARIANTS = 4;

/** A placeholder stands in for a source file that no test loaded. Such an entry has `all: true`. */
const isPlaceholder = (entry: FileCoverage): boolean => entry.all === true;

const hasMaps = ({file}: Variant): boolean =>
  (file.statementMap ?? file.fnMap ?? file.branchMap) !== undefined;

const entriesOfVariants = (variants: readonly Variant[]): FileCoverage[] =>
  variants.map(variant => variant.file);

function enclosingHitsOfVariants(variants: readonly Variant[], strategy: MergeStrategy): EnclosingHits {
  const hitsOfEach = variants.map(({file, enclosingHits}) => enclosingHits ?? enclosingHitsOf(file));
  return combineEnclosingHits(hitsOfEach, strategy);
}

function combineIntoVariant(variant: Variant, entry: FileCoverage, strategy: MergeStrategy): void {
  if (isFromV8(entry) && !isPlaceholder(entry)) {
    variant.enclosingHits = enclosingHitsOfVariants([variant, {file: entry}], strategy);
  }
  const {file} = variant;
  combineCounters(file, entry, strategy);
  // The hash and the path must not depend on which input came first.
  if (file.hash !== entry.hash) delete file.hash;
  if (entry.path !== undefined && (file.path === undefined || entry.path < file.path)) file.path = entry.path;
}

/**
 * Adds an entry to the variant that has the same location maps, or appends a new variant. A new variant has a copy of
 * the entry's counters, but shares its location maps.
 */
export function addVariant(
  variants: Variant[],
  entry: FileCoverage,
  inputName: string,
  strategy: MergeStrategy,
): void {
  let variant = variants.find(
    ({file}) => isPlaceholder(file) === isPlaceholder(entry) && sameItems(file, entry),
  );
  if (variant) {
    combineIntoVariant(variant, entry, strategy);
  } else {
    variant = {file: copyCounters(entry)};
    variants.push(variant);
  }
  if (variant.hitBy === undefined && !isPlaceholder(entry) && hasHits(entry)) variant.hitBy = inputName;
}

/**
 * Chooses the entry to report when there is nothing to unite. Placeholders come last. Otherwise the entry with the
 * fewest statements, functions and branches wins, because entries for files that were not loaded tend to have extra
 * ones. The last comparison only makes the choice independent of the order of the inputs.
 */
function chooseEntry(entries: FileCoverage[]): FileCoverage {
  const countItems = ({s, f, b}: FileCoverage): number =>
    Object.keys(s).length + Object.keys(f).length + Object.keys(b).length;
  const toJson = (entry: FileCoverage): string =>
    JSON.stringify([entry.statementMap, entry.fnMap, entry.branchMap, entry.s, entry.f, entry.b]);
  const compare = (a: FileCoverage, b: FileCoverage): number =>
    Number(isPlaceholder(a)) - Number(isPlaceholder(b)) ||
    countItems(a) - countItems(b) ||
    compareText(toJson(a), toJson(b));
  return entries.reduce((best, entry) => (compare(entry, best) < 0 ? entry : best));
}

/**
 * Unites a file's V8 variants early, once there are more than a few. Under V8 nearly every input has different location
 * maps, so memory would otherwise grow with the number of inputs. The result stays the same, because uniting V8 entries
 * involves no guess that a later input could change.
 */
export function compactV8Variants(variants: Variant[], strategy: MergeStrategy): Variant[] {
  if (variants.length <= MAX_V8_VARIANTS) return variants;
  const v8Variants = variants.filter(({file, hitBy}) => hitBy !== undefined && isFromV8(file));
  if (v8Variants.length <= MAX_V8_VARIANTS) return variants;
  const {file, compatible} = uniteEntries(entriesOfVariants(v8Variants), strategy);
  if (!compatible) return variants;
  const united: Variant = {
    file: copyCounters(file),
    hitBy: v8Variants[0]?.hitBy,
    enclosingHits: enclosingHitsOfVariants(v8Variants, strategy),
  };
  return [united, ...variants.filter(variant => !v8Variants.includes(variant))];
}

function differingMapsWarning(path: string, variantsWithHits: Variant[]): string {
  const inputNames = [...new Set(variantsWithHits.map(variant => variant.hitBy))].join(' and ');
  return (
    `${path} has different statements, functions or branches in ${inputNames}. ` +
    'They were built from different source or with different transforms, so its merged coverage may be too low.'
  );
}

/**
 * Merges a source file's variants into its final entry. A variant without hits only shows that the file exists, so it
 * is dropped if another variant has hits.
 */
export function resolveVariants(
  path: string,
  variants: readonly Variant[],
  strategy: MergeStrategy,
): {file: FileCoverage; warning?: string} {
  const variantsWithHits = variants.filter(variant => variant.hitBy !== undefined);
  // If no variant has location maps, their locations cannot conflict, so the ids of those without hits are kept too.
  const variantsToUnite = variants.some(hasMaps) ? variantsWithHits : variants;
  const entries = entriesOfVariants(variantsToUnite.length > 0 ? variantsToUnite : variants);
  const {file, compatible} =
    variantsToUnite.length > 1
      ? uniteEntries(entries, strategy)
      : {file: chooseEntry(entries), compatible: true};

  if (!compatible) {
    return variantsWithHits.length > 1
      ? {file, warning: differingMapsWarning(path, variantsWithHits)}
      : {file};
  }
  const combinesSeveralInputs =
    variantsWithHits.length > 1 || variantsWithHits[0]?.enclosingHits !== undefined;
  if (combinesSeveralInputs && entries.every(isFromV8)) {
    return {file: withEnclosingHits(file, enclosingHitsOfVariants(variantsWithHits, strategy), strategy)};
  }
  return {file};
}

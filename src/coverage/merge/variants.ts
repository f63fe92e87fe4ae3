import {compareText} from '../../base/text';
import type {FileCoverage} from '../../model/coverage';
import {combineCounters, copyCounters, hasHits} from '../counters';
import type {MergeStrategy} from '../counters';
import {combineEnclosingHits, enclosingHitsOf, withEnclosingHits} from './enclosingHits';
import type {EnclosingHits} from './enclosingHits';
import {sameItems} from './sameItems';
import {isFromV8, uniteEntries} from './uniteEntries';

/**
 * The combined counters of all of a file's entries that have the same maps. Variants are kept apart until the
 * end, which is what makes the result independent of the inputs' order.
 */
export interface Variant {
  file: FileCoverage;
  /** The first input with hits, for warnings. */
  hitBy?: string;
  /** Of V8 entries, once `file` holds more than one and no longer tells what each left out. */
  enclosingHits?: EnclosingHits;
}

const MAX_V8_VARIANTS = 4;

const isPlaceholder = (file: FileCoverage): boolean => file.all === true;

const hasMaps = ({file}: Variant): boolean =>
  (file.statementMap ?? file.fnMap ?? file.branchMap) !== undefined;

const enclosingHitsOfAll = (variants: readonly Variant[], strategy: MergeStrategy): EnclosingHits =>
  combineEnclosingHits(
    variants.map(({file, enclosingHits}) => enclosingHits ?? enclosingHitsOf(file)),
    strategy,
  );

/** Copies the counters of `entry` and shares its maps. */
export function addVariant(
  variants: Variant[],
  entry: FileCoverage,
  input: string,
  strategy: MergeStrategy,
): void {
  let variant = variants.find(
    ({file}) => isPlaceholder(file) === isPlaceholder(entry) && sameItems(file, entry),
  );
  if (variant) {
    if (isFromV8(entry) && !isPlaceholder(entry)) {
      variant.enclosingHits = enclosingHitsOfAll([variant, {file: entry}], strategy);
    }
    combineCounters(variant.file, entry, strategy);
    // Fields beside the counters must not depend on which input came first.
    if (variant.file.hash !== entry.hash) delete variant.file.hash;
    if (entry.path !== undefined && !(variant.file.path !== undefined && variant.file.path <= entry.path)) {
      variant.file.path = entry.path;
    }
  } else {
    variants.push((variant = {file: copyCounters(entry)}));
  }
  if (variant.hitBy === undefined && !isPlaceholder(entry) && hasHits(entry)) variant.hitBy = input;
}

/** Without any hit there is nothing to unite. A loaded file has the real maps; stand-ins tend to have extra items. */
function chooseUnhit(files: FileCoverage[]): FileCoverage {
  const size = ({s, f, b}: FileCoverage): number =>
    Object.keys(s).length + Object.keys(f).length + Object.keys(b).length;
  const text = (file: FileCoverage): string =>
    JSON.stringify([file.statementMap, file.fnMap, file.branchMap, file.s, file.f, file.b]);
  return files.reduce((best, file) =>
    (Number(isPlaceholder(file)) - Number(isPlaceholder(best)) ||
      size(file) - size(best) ||
      compareText(text(file), text(best))) < 0
      ? file
      : best,
  );
}

/**
 * With V8 nearly every input is a variant of its own. Theirs unite without any guess, so doing it early changes
 * no result, and keeps memory from growing with the number of inputs.
 */
export function compactV8Variants(variants: Variant[], strategy: MergeStrategy): Variant[] {
  if (variants.length <= MAX_V8_VARIANTS) return variants;
  const fromV8 = variants.filter(({file, hitBy}) => hitBy !== undefined && isFromV8(file));
  if (fromV8.length <= MAX_V8_VARIANTS) return variants;
  const {file, compatible} = uniteEntries(
    fromV8.map(variant => variant.file),
    strategy,
  );
  return compatible
    ? [
        {
          file: copyCounters(file),
          hitBy: fromV8[0]?.hitBy,
          enclosingHits: enclosingHitsOfAll(fromV8, strategy),
        },
        ...variants.filter(variant => !fromV8.includes(variant)),
      ]
    : variants;
}

/** An entry without hits only says that the file exists: next to one with hits and other maps, it is dropped. */
export function resolveVariants(
  path: string,
  variants: readonly Variant[],
  strategy: MergeStrategy,
): {file: FileCoverage; warning?: string} {
  const hit = variants.filter(variant => variant.hitBy !== undefined);
  // Without maps there is nothing to disagree on, so every id counts.
  const toUnite = variants.some(hasMaps) ? hit : variants;
  const files = (toUnite.length > 0 ? toUnite : variants).map(variant => variant.file);
  const {file, compatible} =
    toUnite.length <= 1 ? {file: chooseUnhit(files), compatible: true} : uniteEntries(files, strategy);
  if (compatible && files.every(isFromV8) && (hit.length > 1 || hit[0]?.enclosingHits)) {
    return {file: withEnclosingHits(file, enclosingHitsOfAll(hit, strategy), strategy)};
  }
  if (compatible || hit.length <= 1) return {file};
  const inputs = [...new Set(hit.map(variant => variant.hitBy))].join(' and ');
  return {
    file,
    warning:
      `${path} has different statements, functions or branches in ${inputs}. ` +
      'They were built from different source or with different transforms, so its merged coverage may be too low.',
  };
}

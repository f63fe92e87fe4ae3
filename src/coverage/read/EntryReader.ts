import {isRecord} from '../../base/records';
import {plural} from '../../base/text';
import type {JsonReader} from '../../io/json/JsonReader';
import type {MemberCache} from '../../io/json/parseJson';
import {METRICS} from '../../model/coverage';
import type {FileCoverage} from '../../model/coverage';
import type {CounterId} from '../counterIdsOf';
import type {Remapper} from './Remapper';
import {validateEntry} from './validateEntry';

/** A coverage entry is one file in Istanbul's format. These members of it are usually the same in every input. */
const REPEATED_MEMBERS = ['statementMap', 'fnMap', 'branchMap', 'inputSourceMap'];

/** Whether the value has a file's totals, as in coverage-summary.json, in place of hit counts such as `s`. */
export const isSummary = (entry: unknown): boolean =>
  isRecord(entry) && entry.s === undefined && METRICS.some(metric => isRecord(entry[metric]));

/** Some versions of Istanbul wrote source-mapped entries inside a `data` wrapper. */
const withoutDataWrapper = (value: unknown): unknown =>
  isRecord(value) && value.s === undefined && isRecord(value.data) ? value.data : value;

function negativeCountWarnings(paths: ReadonlySet<string>, inputName: string): string[] {
  const [firstPath] = paths;
  if (!firstPath) return [];
  const others = paths.size > 1 ? ` and ${plural(paths.size - 1, 'other file')}` : '';
  return [`${inputName} has negative hit counts for ${firstPath}${others}; they count as 0.`];
}

/**
 * Reads the coverage entries of a series of inputs. Most of an input consists of location maps that the previous
 * input had too. Those are neither parsed nor validated again, and the entries share them.
 */
export class EntryReader {
  readonly #memos = new Map<string, MemberCache>();
  readonly #checkedMaps = new WeakMap<object, CounterId[]>();
  readonly #toRootRelative?: (path: string) => string;
  #remapper?: Remapper;

  /** `toRootRelative` makes a path relative to the project's root. */
  constructor(toRootRelative?: (path: string) => string) {
    this.#toRootRelative = toRootRelative;
  }

  /**
   * Parses the next value. Its location maps and its source map are remembered under `path`, so a file must have the
   * same `path` in every input.
   */
  read(json: JsonReader, path: string): Promise<unknown> {
    let memo = this.#memos.get(path);
    if (!memo) {
      memo = new Map(REPEATED_MEMBERS.map(name => [name, undefined]));
      this.#memos.set(path, memo);
    }
    return json.value(memo);
  }

  /** Validates all the values of one input before any of them is used, and applies their source maps. */
  async finish(
    values: ReadonlyMap<string, unknown>,
    inputName: string,
  ): Promise<{entries: [string, FileCoverage][]; warnings: string[]}> {
    const entries: [string, FileCoverage][] = [];
    const pathsWithNegativeCounts = new Set<string>();
    for (const [path, value] of values) {
      const unchecked = withoutDataWrapper(value);
      if (isSummary(unchecked)) {
        throw new Error('it is a coverage summary, which cannot be merged exactly. Use coverage-final.json');
      }
      const entry = validateEntry(path, unchecked, {
        checkedMaps: this.#checkedMaps,
        onNegative: () => pathsWithNegativeCounts.add(path),
      });
      entries.push([path, entry]);
    }
    const warnings = negativeCountWarnings(pathsWithNegativeCounts, inputName);
    if (!entries.some(([, entry]) => entry.inputSourceMap)) return {entries, warnings};

    if (!this.#remapper) {
      const {Remapper} = await import('./Remapper');
      this.#remapper = new Remapper(this.#toRootRelative);
    }
    const remapped = this.#remapper.remap(entries, inputName);
    return {entries: remapped.entries, warnings: [...warnings, ...remapped.warnings]};
  }
}

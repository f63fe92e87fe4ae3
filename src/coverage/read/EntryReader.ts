import {isRecord} from '../../base/records';
import {plural} from '../../base/text';
import type {JsonReader} from '../../io/json/JsonReader';
import type {Memo} from '../../io/json/parseJson';
import {METRICS} from '../../model/coverage';
import type {FileCoverage} from '../../model/coverage';
import type {Remapper} from './Remapper';
import {validateEntry} from './validateEntry';

const REPEATED_MEMBERS = ['statementMap', 'fnMap', 'branchMap', 'inputSourceMap'];

export const isSummary = (entry: unknown): boolean =>
  isRecord(entry) && entry.s === undefined && METRICS.some(metric => isRecord(entry[metric]));

/**
 * Reads the coverage entries of a series of inputs. Most of an input is location maps that the one before had
 * too; those are neither parsed nor checked again, and the entries share them.
 */
export class EntryReader {
  readonly #memos = new Map<string, Memo>();
  readonly #checkedMaps = new WeakSet<object>();
  readonly #place?: (path: string) => string;
  #remapper?: Remapper;

  /** `place` gives a path relative to the project's root. */
  constructor(place?: (path: string) => string) {
    this.#place = place;
  }

  /** `path` must be the same for the same file in every input. */
  read(json: JsonReader, path: string): Promise<unknown> {
    let memo = this.#memos.get(path);
    if (!memo) this.#memos.set(path, (memo = new Map(REPEATED_MEMBERS.map(name => [name, undefined]))));
    return json.value(memo);
  }

  /** Checks all that was read from one input, before any of it is used, and applies its source maps. */
  async finish(
    values: ReadonlyMap<string, unknown>,
    input: string,
  ): Promise<{entries: [string, FileCoverage][]; warnings: string[]}> {
    const entries: [string, FileCoverage][] = [];
    const clamped = new Set<string>();
    for (const [path, value] of values) {
      // Some versions of Istanbul wrote source-mapped entries inside a `data` wrapper.
      const entry = isRecord(value) && value.s === undefined && isRecord(value.data) ? value.data : value;
      if (isSummary(entry)) {
        throw new Error('it is a coverage summary, which cannot be merged exactly. Use coverage-final.json');
      }
      entries.push([
        path,
        validateEntry(path, entry, {checkedMaps: this.#checkedMaps, onNegative: () => clamped.add(path)}),
      ]);
    }
    const [first] = clamped;
    const others = clamped.size > 1 ? ` and ${plural(clamped.size - 1, 'other file')}` : '';
    const warnings = first
      ? [`${input} has negative hit counts for ${first}${others}; they count as 0.`]
      : [];
    if (!entries.some(([, entry]) => entry.inputSourceMap)) return {entries, warnings};
    this.#remapper ??= new (await import('./Remapper')).Remapper(this.#place);
    const remapped = this.#remapper.remap(entries, input);
    return {entries: remapped.entries, warnings: [...warnings, ...remapped.warnings]};
  }
}

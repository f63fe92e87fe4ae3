import NYC_EXCLUDES from '@istanbuljs/schema/default-exclude';
import getMapping from 'istanbul-lib-source-maps/lib/get-mapping';
import {MappedCoverage} from 'istanbul-lib-source-maps/lib/mapped';
import {SourceMapTransformer} from 'istanbul-lib-source-maps/lib/transformer';
import {Minimatch} from 'minimatch';
import {SourceMapConsumer} from 'source-map';
import type {RawSourceMap} from 'source-map';
import {normalizePath, pathOfUrl, relativePath, resolvePath} from '../../base/paths';
import {remember} from '../../base/records';
import {listSome} from '../../base/text';
import type {FileCoverage} from '../../model/coverage';

type Entries = [path: string, entry: FileCoverage][];

/** Istanbul would resolve a map's sources by the rules of this machine, so it gets their positions instead: `/0`. */
function trace(map: RawSourceMap): SourceMapConsumer {
  return new SourceMapConsumer({
    ...map,
    sourceRoot: undefined,
    sources: map.sources.map(source => `/${map.sources.indexOf(source)}`),
  });
}

function sourcePath(generated: string, {sources, sourceRoot}: RawSourceMap, position: number): string {
  const source = pathOfUrl(sources[position] ?? '');
  const folder = resolvePath(normalizePath(`${generated}/..`), pathOfUrl(sourceRoot ?? ''));
  return resolvePath(folder, source);
}

/**
 * Moves raw entries, which count generated code and carry an `inputSourceMap`, to the original sources. The
 * results carry no map, so nothing is remapped twice. The library is the major version that nyc uses: the next one
 * also counts each implicit `else`.
 */
export class Remapper {
  readonly #place: (path: string) => string;
  readonly #traces = new WeakMap<object, {map: SourceMapConsumer; mappings: Map<object, unknown>}>();
  #excluded?: Minimatch[];

  /** `place` gives a path relative to the project's root. */
  constructor(place = (path: string) => relativePath(process.cwd(), path)) {
    this.#place = place;
  }

  remap(entries: Iterable<Entries[number]>, input: string): {entries: Entries; warnings: string[]} {
    const kept: Entries = [];
    const targets = new Map<string, MappedCoverage>();
    const unusable: string[] = [];
    for (const [path, entry] of entries) {
      if (!entry.inputSourceMap) {
        kept.push([path, entry]);
        continue;
      }
      try {
        this.#remapEntry(path, entry, targets);
      } catch {
        unusable.push(path);
        kept.push([path, entry]);
      }
    }
    for (const [path, {data}] of targets) kept.push([path, data as FileCoverage]);
    const warning = `${input} has a source map that cannot be used for ${listSome(unusable, 3)}. Those figures are about the generated code.`;
    return {entries: kept, warnings: unusable.length > 0 ? [warning] : []};
  }

  #remapEntry(path: string, entry: FileCoverage, targets: Map<string, MappedCoverage>): void {
    const sourceMap = entry.inputSourceMap as RawSourceMap;
    // Inputs share the maps that repeat, so each location is looked up once.
    const traced = this.#traces.get(sourceMap) ?? {
      map: trace(sourceMap),
      mappings: new Map<object, unknown>(),
    };
    this.#traces.set(sourceMap, traced);
    const transformer = new SourceMapTransformer(undefined, {
      getMapping: (map, location) =>
        remember(traced.mappings, location, () => getMapping(map, location, '/')),
    });

    const bySource = new Map<string, MappedCoverage>();
    const targetOf = (source: string): MappedCoverage => {
      const original = sourcePath(path, sourceMap, Number(source.slice(1)));
      const create = (): MappedCoverage => new MappedCoverage(original);
      const moved = original !== normalizePath(path);
      return moved && this.#isExcluded(original) ? create() : remember(targets, original, create);
    };
    transformer.processFile(entry, traced.map, source => remember(bySource, source, () => targetOf(source)));
  }

  /** A map may lead to tests or libraries, which the instrumenter could not know. `nyc report` drops those too. */
  #isExcluded(path: string): boolean {
    this.#excluded ??= [...NYC_EXCLUDES, '**/node_modules/**'].map(
      glob => new Minimatch(glob, {dot: true, platform: 'linux'}),
    );
    const placed = this.#place(path).replace(/^(\.\.\/)+/, '');
    return this.#excluded.some(glob => glob.match(placed));
  }
}

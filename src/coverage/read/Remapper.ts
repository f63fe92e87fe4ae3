import NYC_EXCLUDES from '@istanbuljs/schema/default-exclude';
import getMapping from 'istanbul-lib-source-maps/lib/get-mapping';
import {MappedCoverage} from 'istanbul-lib-source-maps/lib/mapped';
import {SourceMapTransformer} from 'istanbul-lib-source-maps/lib/transformer';
import {Minimatch} from 'minimatch';
import {SourceMapConsumer} from 'source-map';
import type {RawSourceMap} from 'source-map';
import {normalizePath, pathOfUrl, relativePath, resolvePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {listSome} from '../../base/text';
import type {FileCoverage} from '../../model/coverage';

type PathAndEntry = [path: string, entry: FileCoverage];

interface ParsedSourceMap {
  consumer: SourceMapConsumer;
  /** What Istanbul's `getMapping` has returned for each generated location. */
  mappings: Map<object, unknown>;
}

/**
 * Istanbul would resolve a source map's sources by the path rules of this machine, although the input may come from
 * another operating system. So it gets a source map whose sources are named by their index (`/0`, `/1`), and
 * `sourcePath` resolves those.
 */
function consumerWithIndexedSources(map: RawSourceMap): SourceMapConsumer {
  return new SourceMapConsumer({
    ...map,
    sourceRoot: undefined,
    sources: map.sources.map(source => `/${map.sources.indexOf(source)}`),
  });
}

function sourcePath(
  generatedPath: string,
  {sources, sourceRoot}: RawSourceMap,
  indexedSource: string,
): string {
  const index = Number(indexedSource.slice(1));
  const folder = resolvePath(normalizePath(`${generatedPath}/..`), pathOfUrl(sourceRoot ?? ''));
  return resolvePath(folder, pathOfUrl(sources[index] ?? ''));
}

/**
 * Moves coverage from generated code to the original sources. An entry, which is one file's coverage, needs this if it
 * has an `inputSourceMap`. The results carry no source map, so nothing is remapped twice. `istanbul-lib-source-maps`
 * stays at the major version that nyc uses, because the next one also counts each implicit `else`.
 */
export class Remapper {
  readonly #toRootRelative: (path: string) => string;
  readonly #parsedMaps = new WeakMap<object, ParsedSourceMap>();
  #excludedGlobs?: Minimatch[];

  /** `toRootRelative` makes a path relative to the project's root. */
  constructor(toRootRelative = (path: string) => relativePath(process.cwd(), path)) {
    this.#toRootRelative = toRootRelative;
  }

  /** An entry without a source map stays as it is. So does one whose source map cannot be used, with a warning. */
  remap(entries: Iterable<PathAndEntry>, inputName: string): {entries: PathAndEntry[]; warnings: string[]} {
    const results: PathAndEntry[] = [];
    const remappedByPath = new Map<string, MappedCoverage>();
    const pathsWithUnusableMap: string[] = [];
    for (const [path, entry] of entries) {
      if (!entry.inputSourceMap) {
        results.push([path, entry]);
        continue;
      }
      try {
        this.#remapEntry(path, entry, remappedByPath);
      } catch {
        pathsWithUnusableMap.push(path);
        results.push([path, entry]);
      }
    }
    for (const [path, {data}] of remappedByPath) results.push([path, data as FileCoverage]);

    if (pathsWithUnusableMap.length === 0) return {entries: results, warnings: []};
    const warning = `${inputName} has a source map that cannot be used for ${listSome(pathsWithUnusableMap, 3)}. Those figures are about the generated code.`;
    return {entries: results, warnings: [warning]};
  }

  #remapEntry(path: string, entry: FileCoverage, remappedByPath: Map<string, MappedCoverage>): void {
    const sourceMap = entry.inputSourceMap as RawSourceMap;
    const {consumer, mappings} = this.#parse(sourceMap);
    const transformer = new SourceMapTransformer(undefined, {
      // '/' stands for the generated file's path. Istanbul uses it only to resolve relative sources, and `/0` is
      // absolute.
      getMapping: (map, location) => getOrCreate(mappings, location, () => getMapping(map, location, '/')),
    });

    const findTarget = (indexedSource: string): MappedCoverage => {
      const originalPath = sourcePath(path, sourceMap, indexedSource);
      const isOtherFile = originalPath !== normalizePath(path);
      // Istanbul needs an object to write each source's coverage to, so an excluded source gets one that is thrown
      // away.
      if (isOtherFile && this.#isExcluded(originalPath)) return new MappedCoverage(originalPath);
      return getOrCreate(remappedByPath, originalPath, () => new MappedCoverage(originalPath));
    };
    // Istanbul asks for that object again for every statement, function and branch, so it is cached by source.
    const targets = new Map<string, MappedCoverage>();
    transformer.processFile(entry, consumer, source =>
      getOrCreate(targets, source, () => findTarget(source)),
    );
  }

  /**
   * `EntryReader` returns the same objects for source maps that repeat between inputs, so each location is looked up
   * once.
   */
  #parse(sourceMap: RawSourceMap): ParsedSourceMap {
    let parsed = this.#parsedMaps.get(sourceMap);
    if (!parsed) {
      parsed = {consumer: consumerWithIndexedSources(sourceMap), mappings: new Map()};
      this.#parsedMaps.set(sourceMap, parsed);
    }
    return parsed;
  }

  /**
   * A source map may lead to tests or libraries, which the instrumenter could not know. `nyc report` drops those
   * too.
   */
  #isExcluded(path: string): boolean {
    this.#excludedGlobs ??= [...NYC_EXCLUDES, '**/node_modules/**'].map(
      glob => new Minimatch(glob, {dot: true, platform: 'linux'}),
    );
    const withoutLeadingDots = this.#toRootRelative(path).replace(/^(\.\.\/)+/, '');
    return this.#excludedGlobs.some(glob => glob.match(withoutLeadingDots));
  }
}

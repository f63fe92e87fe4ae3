// What the option `profileImports` measures.
import {getOrCreate} from '../base/records';
import {compareText} from '../base/text';

/** A file that made Jest load a module. */
export interface Importer {
  path: string;
  /** What it passed to `import` or `require`. */
  specifier: string;
  count: number;
  /** The part of the module's `totalMs` that it took when this file loaded it. */
  ms: number;
}

/** The key under which all test files count as one importer. */
export const ANY_TEST_FILE = '';

/** The cost of one module or package, summed over test files. */
export interface ModuleCost {
  /** Without its imports. This includes `transformMs`. */
  selfMs: number;
  /** With the imports that it was the first to load. */
  totalMs: number;
  transformMs: number;
  testFiles: number;
  /** By path, or `ANY_TEST_FILE`. */
  importers: Map<string, Importer>;
}

/** The cost of each module by its path. All modules of a package count as one, with a path such as `node_modules/react`. */
export type ImportProfile = Map<string, ModuleCost>;

export const emptyCost = (): ModuleCost => ({
  selfMs: 0,
  totalMs: 0,
  transformMs: 0,
  testFiles: 0,
  importers: new Map(),
});

export function addImporter({importers}: ModuleCost, key: string, importer: Importer): void {
  const known = importers.get(key) ?? {...importer, count: 0, ms: 0};
  // The example for `ANY_TEST_FILE` must not depend on the order in which the files ran.
  const example = compareText(importer.path, known.path) < 0 ? importer : known;
  importers.set(key, {...example, count: known.count + importer.count, ms: known.ms + importer.ms});
}

/** Adds `profile` to `sum`. `placePath` turns the paths of `profile` into those of `sum`. */
export function addProfile(
  sum: ImportProfile,
  profile: ImportProfile,
  placePath = (path: string) => path,
): void {
  for (const [path, cost] of profile) {
    const total = getOrCreate(sum, placePath(path), emptyCost);
    total.selfMs += cost.selfMs;
    total.totalMs += cost.totalMs;
    total.transformMs += cost.transformMs;
    total.testFiles += cost.testFiles;
    for (const [key, importer] of cost.importers) {
      const importerPath = placePath(importer.path);
      addImporter(total, key === ANY_TEST_FILE ? key : importerPath, {...importer, path: importerPath});
    }
  }
}

export const PACKAGE_PREFIX = 'node_modules/';
export const isPackage = (path: string): boolean => path.startsWith(PACKAGE_PREFIX);

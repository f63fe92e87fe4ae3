import {getOrCreate} from '../base/records';
import {compareText, escapeRegExp} from '../base/text';
import {ANY_TEST_FILE, isPackage, type Importer, type ImportProfile, type ModuleCost} from '../model/imports';

/** One import on the way from a test file to a module. */
export interface ImportStep extends Pick<Importer, 'path' | 'specifier'> {
  line?: number;
}

export interface SlowImport extends Omit<ModuleCost, 'importers'> {
  path: string;
  /** The imports that most often lead to the module, from the test file on. */
  chain: ImportStep[];
  /** `totalMs` without the costliest of its imports. It is small for a module that only passes one slow import on. */
  blameMs: number;
}

/** This many modules are kept for their own time, and as many for their time with imports. */
const MAX_PER_ORDER = 100;

type SourceReader = (path: string) => string | undefined;

/** For each module, the time that its costliest import took when this module loaded it. */
function costliestImportMs(profile: ImportProfile): Map<string, number> {
  const msByImporter = new Map<string, number>();
  for (const {importers} of profile.values()) {
    for (const [importer, {ms}] of importers) {
      msByImporter.set(importer, Math.max(msByImporter.get(importer) ?? 0, ms));
    }
  }
  return msByImporter;
}

/** Goes from a module to its most frequent importer, and on from there, until it reaches a test file or a setup file. */
function usualChain(path: string, profile: ImportProfile): ImportStep[] {
  const chain: ImportStep[] = [];
  const visited = new Set([path]);
  let cost = profile.get(path);
  while (cost) {
    const candidates = [...cost.importers].filter(([key]) => !visited.has(key));
    const [usual] = candidates.sort(([keyA, a], [keyB, b]) => b.count - a.count || compareText(keyA, keyB));
    if (!usual) break;
    const [key, {path: importerPath, specifier}] = usual;
    chain.unshift({path: importerPath, specifier});
    visited.add(key);
    cost = key === ANY_TEST_FILE ? undefined : profile.get(key);
  }
  return chain;
}

// This matches a comment or an import of types.
const NOT_AN_IMPORT = /^\s*(\/\/|\/?\*|(import|export) type )/;

function lineOfImport(lines: readonly string[], specifier: string): number | undefined {
  const importPattern = new RegExp(`(from|import|require\\w*)[\\s(]*['"\`]${escapeRegExp(specifier)}['"\`]`);
  const index = lines.findIndex(line => importPattern.test(line) && !NOT_AN_IMPORT.test(line));
  return index === -1 ? undefined : index + 1;
}

const toTenths = (ms: number): number => Math.round(ms * 10) / 10;

/** The costliest modules, with the longest own time first. */
export function slowestImports(profile: ImportProfile, sourceOf: SourceReader): SlowImport[] {
  const firstBy = (figure: keyof Omit<ModuleCost, 'importers'>): [string, ModuleCost][] =>
    [...profile]
      .sort(([pathA, a], [pathB, b]) => b[figure] - a[figure] || compareText(pathA, pathB))
      .slice(0, MAX_PER_ORDER);
  const kept = new Map([...firstBy('selfMs'), ...firstBy('totalMs')]);
  const passedOnMs = costliestImportMs(profile);

  const linesByPath = new Map<string, string[]>();
  const withLine = (step: ImportStep): ImportStep => {
    if (isPackage(step.path)) return step;
    const lines = getOrCreate(linesByPath, step.path, () => sourceOf(step.path)?.split('\n') ?? []);
    return {...step, line: lineOfImport(lines, step.specifier)};
  };
  const slowImports = [...kept].map(([path, {selfMs, totalMs, transformMs, testFiles}]) => ({
    path,
    selfMs: toTenths(selfMs),
    totalMs: toTenths(totalMs),
    transformMs: toTenths(transformMs),
    testFiles,
    chain: usualChain(path, profile).map(withLine),
    blameMs: toTenths(Math.max(selfMs, totalMs - (passedOnMs.get(path) ?? 0))),
  }));
  return slowImports.sort((a, b) => b.selfMs - a.selfMs);
}

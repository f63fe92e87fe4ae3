// Pruning goes by what files hold, and not by their times, which a CI cache or an artifact may not keep.
import {sumOf} from '../base/numbers';
import {join, namesIn, readBytes} from '../io/realFs';
import {writeWhole} from '../io/writeWhole';
import {sharedNamesOf, wasObserved, type Entry} from './Entry';
import {statsOf} from './fingerprints';
import {entryNamesAmong, KEPT_ENTRIES, remove, timeInName, type ResultStore} from './ResultStore';
import {Shelf} from './Shelf';

const DAY_MS = 24 * 60 * 60 * 1000;
const MIN_KEPT_MS = 7 * DAY_MS;
/** The store is cut back to this multiple of the size of its newest passes. */
const KEPT_SIZE = 2.5;
/** Pruning reads every entry, so it waits for this growth, or for a day. */
const GROWTH = 1.1;
/** It has the time of the last pruning, and the number of shared files that were left. */
const NOTE = 'pruned';

interface Stored {
  folder: string;
  name: string;
  entry: Entry;
}

function isDue(folder: string, sharedCount: number): boolean {
  const note = join(folder, NOTE);
  const [time = 0, count = 0] = statsOf(note) ? readBytes(note).toString().split(' ').map(Number) : [];
  return !(Math.abs(Date.now() - time) < DAY_MS && sharedCount <= count * GROWTH);
}

/** The entries that can still count, the newest first. */
function usableEntriesIn(folder: string, names: string[], {checkout}: ResultStore, keptMs: number): Stored[] {
  const usable: Stored[] = [];
  const seen = new Set<string>();
  for (const name of names.slice(0, KEPT_ENTRIES)) {
    const entry = new Shelf(folder, checkout).get<Entry>(name);
    if (!entry || Date.now() - entry.ranAt > keptMs) break;
    // Of two runs with the same inputs, only the newer one counts.
    const inputs = JSON.stringify(entry.inputs);
    if (!seen.has(inputs)) usable.push({folder, name, entry});
    if (wasObserved(entry)) seen.add(inputs);
  }
  return usable;
}

/** A test file's entries down to its newest pass with coverage, and to that without. */
function newestOf(entries: Stored[]): Stored[] {
  const positions = [true, false].map(hasCoverage =>
    entries.findIndex(({entry}) => entry.outcome === 'passed' && entry.hasCoverage === hasCoverage),
  );
  return entries.slice(0, Math.max(0, ...positions) + 1);
}

/** The files that stay. The oldest entries go first, so no pass outlives a later failure. */
function chooseKept(byTestFile: Stored[][], sharedFolder: string, maxAgeMs: number): Set<string> {
  const kept = new Set<string>();
  const newFilesOf = ({folder, name, entry}: Stored): string[] =>
    [join(folder, name), ...sharedNamesOf(entry).map(each => join(sharedFolder, each))].filter(
      file => !kept.has(file),
    );
  const sizeOf = (files: string[]): number => sumOf(files, file => statsOf(file)?.size);
  const keep = (stored: Stored): number => {
    const files = newFilesOf(stored);
    for (const file of files) kept.add(file);
    return sizeOf(files);
  };
  let freeBytes = (KEPT_SIZE - 1) * sumOf(byTestFile.flatMap(newestOf), keep);
  // A join may bring back a pass that such an entry has ended.
  const endsPasses = ({entry}: Stored): boolean =>
    entry.outcome !== 'passed' && Date.now() - entry.ranAt < maxAgeMs;
  freeBytes -= sumOf(byTestFile.flat().filter(endsPasses), keep);
  for (const stored of byTestFile.flat().sort((a, b) => timeInName(b.name) - timeInName(a.name))) {
    if (sizeOf(newFilesOf(stored)) > freeBytes) break;
    freeBytes -= keep(stored);
  }
  return kept;
}

const filesIn = (folder: string): string[] => namesIn(folder).map(name => join(folder, name));

/** Removes old entries, and what no entry needs. It may throw. */
export function pruneStore(store: ResultStore, maxAgeMs: number): void {
  const sharedFolder = join(store.folder, 'shared');
  // Files are listed before entries are read, so that what another run adds meanwhile stays.
  const sharedFiles = filesIn(sharedFolder);
  if (sharedFiles.length === 0 || !isDue(store.folder, sharedFiles.length)) return;
  const listings = filesIn(join(store.folder, 'runs')).map(folder => ({folder, names: namesIn(folder)}));
  const keptMs = Math.max(MIN_KEPT_MS, maxAgeMs);
  const testFiles = listings.flatMap(({folder, names}) =>
    [...entryNamesAmong(names).values()].map(own => ({
      folder,
      names: own,
      usable: usableEntriesIn(folder, own, store, keptMs),
    })),
  );
  const kept = chooseKept(
    testFiles.map(({usable}) => usable),
    sharedFolder,
    maxAgeMs,
  );
  // A last entry that is damaged may have been a failure, and the next run of its file has to know that.
  for (const {
    folder,
    names: [newest = ''],
    usable,
  } of testFiles) {
    if (usable.length === 0 && Date.now() - timeInName(newest) < maxAgeMs) kept.add(join(folder, newest));
  }
  // The oldest entries go first, in case this is interrupted.
  const entryFiles = listings.flatMap(({folder, names}) => names.sort().map(name => join(folder, name)));
  for (const file of [...entryFiles, ...sharedFiles]) if (!kept.has(file)) remove(file);
  // Version 0.4.0 kept a folder for each project, which may hold the text of a `.env` file.
  for (const name of namesIn(store.folder)) if (name.startsWith('project-')) remove(join(store.folder, name));
  writeWhole(join(store.folder, '.gitignore'), '*\n');
  writeWhole(join(store.folder, NOTE), `${Date.now()} ${sharedFiles.filter(file => kept.has(file)).length}`);
}

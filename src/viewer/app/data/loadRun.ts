import {fileLabel} from '../../../wording/format';
import {
  INDEX_ID,
  STATUS_LETTERS,
  type Address,
  type FileTests,
  type IndexedFile,
  type PageIndex,
  type PageTestHistory,
  type TestHistories,
} from '../../pageData';
import {inflate, load} from './blocks';
import {distinctIds} from './distinctIds';

export type Outcome = keyof typeof STATUS_LETTERS;

export interface PageTest {
  file: PageFile;
  position: number;
  ancestors: string[];
  title: string;
  outcome: Outcome;
  expectedFailure: boolean;
  durationMs: number | null;
  line?: number | null;
  history?: PageTestHistory;
}

export interface PageFile extends Omit<IndexedFile, 'tests'> {
  position: number;
  /** Names the file in links. */
  id: string;
  tests: PageTest[];
  failed: boolean;
}

export interface PageRun extends Omit<PageIndex, 'files' | 'frameSources'> {
  files: PageFile[];
  frameSources: Map<string, Address>;
  projects: string[];
}

/** What the user can select in the list of tests: a test or, without `test`, the test file itself. */
export interface Subject {
  file: PageFile;
  test?: PageTest;
}

const OUTCOME_BY_LETTER = new Map<string, Outcome>(
  Object.entries(STATUS_LETTERS).map(([outcome, letter]) => [letter, outcome as Outcome]),
);

async function loadFile(indexed: IndexedFile, position: number, id: string): Promise<PageFile> {
  const [{groups, titleLengths, statusLetters, durations, lines}, titles, histories] = await Promise.all([
    load<FileTests>(indexed.tests),
    load<string>(indexed.titles),
    indexed.testHistories && load<TestHistories>(indexed.testHistories),
  ]);
  const lowerCaseLetters = statusLetters.toLowerCase();
  const file: PageFile = {
    ...indexed,
    position,
    id,
    tests: [],
    failed: Boolean(indexed.broken) || lowerCaseLetters.includes(STATUS_LETTERS.failed),
  };
  let titleEnd = 0;
  for (const [ancestors, size] of groups) {
    const end = file.tests.length + size;
    for (let i = file.tests.length; i < end; i++) {
      const titleStart = titleEnd;
      titleEnd += titleLengths[i] ?? 0;
      file.tests.push({
        file,
        position: i,
        ancestors,
        title: titles.slice(titleStart, titleEnd),
        outcome: OUTCOME_BY_LETTER.get(lowerCaseLetters.charAt(i)) ?? 'skipped',
        // The status letter is in upper case for a test that is declared with `test.failing`.
        expectedFailure: statusLetters[i] !== lowerCaseLetters[i],
        durationMs: durations[i] ?? null,
        line: lines?.[i],
        history: histories?.[i],
      });
    }
  }
  return file;
}

export async function loadRun(): Promise<PageRun> {
  const [index] = (await inflate(INDEX_ID)) as [PageIndex];
  const ids = distinctIds(index.files.map(fileLabel));
  return {
    ...index,
    files: await Promise.all(index.files.map((file, i) => loadFile(file, i, ids[i] ?? ''))),
    frameSources: new Map(index.frameSources),
    projects: [...new Set(index.files.flatMap(file => file.project ?? []))],
  };
}

export const isSlow = (run: PageRun, test: PageTest): boolean => (test.durationMs ?? 0) > run.slowThresholdMs;

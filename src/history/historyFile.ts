// Reads and writes the history file, which is JSON, gzipped when it is large.

import {statSync} from 'node:fs';
import {gzipSync} from 'node:zlib';
import * as v from 'valibot';
import {arrayPieces} from '../io/json/jsonPieces';
import {readJsonFile} from '../io/json/readJsonFile';
import {FIELDS, parseAs} from '../io/json/schema';
import {writeAtomically} from '../io/writeAtomically';
import type {TestFile} from '../model/testFile';
import {fileKey} from './identity';
import {VALID_RESULT_CODES} from './resultCodes';

const FORMAT = 'jest-debrief-history';
const VERSION = 1;
const GZIP_FROM_CHARS = 1_000_000;

const {text, amount, time} = FIELDS;

const runSchema = v.object({
  id: text,
  startTime: time,
  commit: v.optional(text),
  clean: v.boolean(),
  whole: v.boolean(),
  wallMs: amount,
  failures: amount,
  coverage: v.optional(v.object({statements: amount, branches: amount, functions: amount, lines: amount})),
});

const splitList = (joined: string): string[] => (joined === '' ? [] : joined.split(' '));

/** A `RecordedFile` as it is stored. The format calls result codes "marks". */
const fileSchema = v.pipe(
  v.object({
    project: v.optional(text),
    path: text,
    ms: v.optional(amount),
    marks: v.pipe(text, v.regex(VALID_RESULT_CODES)),
    testIds: text,
    testMarks: v.pipe(
      text,
      v.check(codes => VALID_RESULT_CODES.test(codes.replaceAll(' ', '')), 'it has an unknown mark'),
    ),
  }),
  v.check(
    file => splitList(file.testIds).length === splitList(file.testMarks).length,
    'its tests and their marks differ in number',
  ),
);

const historySchema = v.object({
  version: v.literal(VERSION),
  runs: v.array(runSchema),
  files: v.array(fileSchema),
});

type StoredFile = v.InferOutput<typeof fileSchema>;

export type RecordedRun = v.InferOutput<typeof runSchema>;

/** The results of one test file and its tests over the recorded runs. */
export interface RecordedFile {
  project?: string;
  path: string;
  /** The file's whole time, smoothed over the runs. The sequencer uses it to balance the shards. */
  ms?: number;
  /** The file's result codes, ending with that of the latest run. */
  resultCodes: string;
  /** The ids of its tests, separated by spaces. */
  testIds: string;
  /** The result codes of each test, separated by spaces, in the order of `testIds`. */
  testResultCodes: string;
}

export interface History {
  /** The oldest run comes first. */
  runs: RecordedRun[];
  /** The keys come from `fileKey`. */
  files: Map<string, RecordedFile>;
}

function fromStoredFile({project, path, ms, marks, testIds, testMarks}: StoredFile): RecordedFile {
  return {project, path, ms, resultCodes: marks, testIds, testResultCodes: testMarks};
}

function toStoredFile({project, path, ms, resultCodes, testIds, testResultCodes}: RecordedFile): StoredFile {
  return {project, path, ms, marks: resultCodes, testIds, testMarks: testResultCodes};
}

export function resultCodesByTestId(file?: RecordedFile): Map<string, string> {
  const ids = splitList(file?.testIds ?? '');
  const codes = splitList(file?.testResultCodes ?? '');
  return new Map(ids.map((id, i) => [id, codes[i] ?? '']));
}

/**
 * Finds the record of a test file. When several packages are merged, the recorded paths start at the repository's root.
 * So this first tries the path with the package's folder in front of it.
 */
export function findRecorded(
  {files}: History,
  file: Pick<TestFile, 'project' | 'path'>,
  packageFolder = '',
): RecordedFile | undefined {
  const keyInRepository = fileKey({project: file.project, path: packageFolder + file.path});
  return files.get(keyInRepository) ?? files.get(fileKey(file));
}

/** Returns an empty history for a missing or empty file. Throws if any other file is not a valid history. */
export async function readHistory(file: string): Promise<History> {
  if (!statSync(file, {throwIfNoEntry: false})?.size) return {runs: [], files: new Map()};
  return readJsonFile(file, async json => {
    const content = (await json.value()) as Record<string, unknown>;
    if (content.format !== FORMAT) throw new Error('it is not a history file');
    if (typeof content.version === 'number' && content.version > VERSION) {
      throw new Error(
        `its history format (version ${content.version}) is newer than this release reads (${VERSION}). Update jest-debrief`,
      );
    }
    const {runs, files} = parseAs(historySchema, content, '');
    return {runs, files: new Map(files.map(stored => [fileKey(stored), fromStoredFile(stored)]))};
  });
}

export function writeHistory(file: string, {runs, files}: History): Promise<void> {
  const runsJson = [...arrayPieces(runs, run => JSON.stringify(run))].join('');
  const filesJson = [...arrayPieces(files.values(), recorded => JSON.stringify(toStoredFile(recorded)))].join(
    '',
  );
  const json = `{"format":"${FORMAT}","version":${VERSION},\n"runs":${runsJson},\n"files":${filesJson}}\n`;
  return writeAtomically(file, json.length < GZIP_FROM_CHARS ? json : [gzipSync(json, {level: 1})]);
}

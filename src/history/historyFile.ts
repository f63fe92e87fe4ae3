// Reads and writes the history file, which is JSON, gzipped when it is large.

import {statSync} from 'node:fs';
import {gzipSync} from 'node:zlib';
import * as v from 'valibot';
import {unique} from '../base/records';
import {arrayPieces} from '../io/json/jsonPieces';
import {readJsonFile} from '../io/json/readJsonFile';
import {FIELDS, parseAs} from '../io/json/schema';
import {writeAtomically} from '../io/writeAtomically';
import type {TestFile} from '../model/testFile';
import {fileKey} from './identity';
import {VALID_RESULT_CODES} from './resultCodes';
import {VALID_SOURCE_RECORD, type SourceRecords} from './sourceRecords';

const FORMAT = 'jest-debrief-history';
const VERSION = 2;
const GZIP_FROM_CHARS = 1_000_000;

const {text, amount, time} = FIELDS;

const VERSION_1_RUN_FIELDS = {
  id: text,
  startTime: time,
  commit: v.optional(text),
  clean: v.boolean(),
  whole: v.boolean(),
  wallMs: amount,
  failures: amount,
  coverage: v.optional(v.object({statements: amount, branches: amount, functions: amount, lines: amount})),
};

const runSchema = v.object({
  ...VERSION_1_RUN_FIELDS,
  branch: v.optional(text),
  onDefaultBranch: v.boolean(),
  /** True if the run had `--randomize`. */
  shuffled: v.boolean(),
  /** The parents of its commit, which a later shallow clone cannot see. */
  parents: v.optional(v.array(text)),
  /** The `title` option. */
  title: v.optional(text),
  /** True if Jest's transform cache was cold. */
  cold: v.optional(v.boolean()),
});

/** Version 1 knew no branches. In CI only the default branch wrote the file, so its runs count as that branch's. */
const version1RunSchema = v.pipe(
  v.object(VERSION_1_RUN_FIELDS),
  v.transform((run): RecordedRun => ({...run, onDefaultBranch: true, shuffled: false})),
);

const splitList = (joined: string): string[] => (joined === '' ? [] : joined.split(' '));

/** A `RecordedFile` as it is stored. The format calls result codes "marks". */
const fileSchema = v.pipe(
  v.object({
    project: v.optional(text),
    path: text,
    ms: v.optional(amount),
    msBeforeTests: v.optional(amount),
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

/** In a base, this stands for a path that only other bases have. */
const NO_RECORD = '-';

/** The bases share one list of paths. Each has a record for each path (see sourceRecords.ts), separated by spaces. */
const basesSchema = v.pipe(
  v.object({paths: v.array(text), runs: v.array(v.object({id: text, records: text}))}),
  v.check(
    ({paths, runs}) => runs.every(({records}) => areValidRecords(splitList(records), paths.length)),
    'its coverage records do not fit its paths',
  ),
);

const areValidRecords = (records: string[], pathCount: number): boolean =>
  records.length === pathCount &&
  records.every(record => record === NO_RECORD || VALID_SOURCE_RECORD.test(record));

const historySchema = v.variant('version', [
  v.object({version: v.literal(1), runs: v.array(version1RunSchema), files: v.array(fileSchema)}),
  v.object({
    version: v.literal(VERSION),
    runs: v.array(runSchema),
    files: v.array(fileSchema),
    bases: basesSchema,
  }),
]);

type StoredBases = v.InferOutput<typeof basesSchema>;
type StoredFile = v.InferOutput<typeof fileSchema>;

export type RecordedRun = v.InferOutput<typeof runSchema>;

/** The results of one test file and its tests over the recorded runs. */
export interface RecordedFile {
  project?: string;
  path: string;
  /** The file's whole time, smoothed over the runs. The sequencer uses it to balance the shards. */
  ms?: number;
  /** The smoothed time before its first test, over the runs in which it was not a first file on a cold cache. */
  msBeforeTests?: number;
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
  /** Has only the few runs that coverage can be compared with, by their ids. */
  sourceRecordsByRun: Map<string, SourceRecords>;
}

function fromStoredBases({paths, runs}: StoredBases): History['sourceRecordsByRun'] {
  const sourceRecordsByRun: History['sourceRecordsByRun'] = new Map();
  for (const {id, records} of runs) {
    const recordByPath: SourceRecords = new Map();
    splitList(records).forEach((record, i) => {
      if (record !== NO_RECORD) recordByPath.set(paths[i] ?? '', record);
    });
    sourceRecordsByRun.set(id, recordByPath);
  }
  return sourceRecordsByRun;
}

function toStoredBases(sourceRecordsByRun: History['sourceRecordsByRun']): StoredBases {
  const paths = unique([...sourceRecordsByRun.values()].flatMap(records => [...records.keys()]));
  const runs = [...sourceRecordsByRun].map(([id, records]) => ({
    id,
    records: paths.map(path => records.get(path) ?? NO_RECORD).join(' '),
  }));
  return {paths, runs};
}

function fromStoredFile({marks, testMarks, ...others}: StoredFile): RecordedFile {
  return {...others, resultCodes: marks, testResultCodes: testMarks};
}

function toStoredFile({resultCodes, testResultCodes, ...others}: RecordedFile): StoredFile {
  return {...others, marks: resultCodes, testMarks: testResultCodes};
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
  if (!statSync(file, {throwIfNoEntry: false})?.size) {
    return {runs: [], files: new Map(), sourceRecordsByRun: new Map()};
  }
  return readJsonFile(file, async json => {
    const content = (await json.value()) as Record<string, unknown>;
    if (content.format !== FORMAT) throw new Error('it is not a history file');
    if (typeof content.version === 'number' && content.version > VERSION) {
      throw new Error(
        `its history format (version ${content.version}) is newer than this release reads (${VERSION}). Update jest-debrief`,
      );
    }
    const stored = parseAs(historySchema, content, '');
    return {
      runs: stored.runs,
      files: new Map(stored.files.map(file => [fileKey(file), fromStoredFile(file)])),
      sourceRecordsByRun: fromStoredBases(stored.version === 1 ? {paths: [], runs: []} : stored.bases),
    };
  });
}

export function writeHistory(file: string, {runs, files, sourceRecordsByRun}: History): Promise<void> {
  const runsJson = [...arrayPieces(runs, run => JSON.stringify(run))].join('');
  const filesJson = [...arrayPieces(files.values(), recorded => JSON.stringify(toStoredFile(recorded)))].join(
    '',
  );
  const basesJson = JSON.stringify(toStoredBases(sourceRecordsByRun));
  const json = `{"format":"${FORMAT}","version":${VERSION},\n"runs":${runsJson},\n"files":${filesJson},\n"bases":${basesJson}}\n`;
  return writeAtomically(file, json.length < GZIP_FROM_CHARS ? json : [gzipSync(json, {level: 1})]);
}

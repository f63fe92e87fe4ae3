import {statSync} from 'node:fs';
import {gzipSync} from 'node:zlib';
import * as v from 'valibot';
import {arrayPieces} from '../io/json/jsonPieces';
import {readJsonFile} from '../io/json/readJsonFile';
import {FIELDS, parseAs} from '../io/json/schema';
import {writeAtomically} from '../io/writeAtomically';
import type {TestFile} from '../model/testFile';
import {fileKey} from './identity';
import {VALID_MARKS} from './resultCodes';

const FORMAT = 'jest-debrief-history';
const VERSION = 1;
const GZIP_FROM_CHARS = 1_000_000;

const {text, amount, time} = FIELDS;

const recordedRun = v.object({
  id: text,
  startTime: time,
  commit: v.optional(text),
  clean: v.boolean(),
  whole: v.boolean(),
  wallMs: amount,
  failures: amount,
  coverage: v.optional(v.object({statements: amount, branches: amount, functions: amount, lines: amount})),
});

const words = (joined: string): string[] => (joined === '' ? [] : joined.split(' '));

const recordedFile = v.pipe(
  v.object({
    project: v.optional(text),
    path: text,
    /** Its whole time, smoothed over the runs. */
    ms: v.optional(amount),
    marks: v.pipe(text, v.regex(VALID_MARKS)),
    /** Both are lists with spaces between, in the same order. */
    testIds: text,
    testMarks: v.pipe(
      text,
      v.check(marks => VALID_MARKS.test(marks.replaceAll(' ', '')), 'it has an unknown mark'),
    ),
  }),
  v.check(
    file => words(file.testIds).length === words(file.testMarks).length,
    'its tests and their marks differ in number',
  ),
);

export type RecordedRun = v.InferOutput<typeof recordedRun>;
export type RecordedFile = v.InferOutput<typeof recordedFile>;

export interface History {
  runs: RecordedRun[];
  files: Map<string, RecordedFile>;
}

export function testMarksOf(file?: RecordedFile): Map<string, string> {
  const marks = words(file?.testMarks ?? '');
  return new Map(words(file?.testIds ?? '').map((id, i) => [id, marks[i] ?? '']));
}

/** A merge of several packages records paths from the repository's root, in which this one is at `folder`. */
export const findRecorded = (
  {files}: History,
  file: Pick<TestFile, 'project' | 'path'>,
  folder = '',
): RecordedFile | undefined =>
  files.get(fileKey({...file, path: folder + file.path})) ?? files.get(fileKey(file));

/** A file that is missing or empty starts a history. */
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
    const {runs, files} = parseAs(
      v.object({version: v.literal(VERSION), runs: v.array(recordedRun), files: v.array(recordedFile)}),
      content,
      '',
    );
    return {runs, files: new Map(files.map(one => [fileKey(one), one]))};
  });
}

export function writeHistory(file: string, {runs, files}: History): Promise<void> {
  const lines = (items: Iterable<object>): string =>
    [...arrayPieces(items, item => JSON.stringify(item))].join('');
  const json = `{"format":"${FORMAT}","version":${VERSION},\n"runs":${lines(runs)},\n"files":${lines(files.values())}}\n`;
  return writeAtomically(file, json.length < GZIP_FROM_CHARS ? json : [gzipSync(json, {level: 1})]);
}

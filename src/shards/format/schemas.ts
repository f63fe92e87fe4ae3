import * as v from 'valibot';
import {FIELDS} from '../../io/json/schema';
import type {LineRange} from '../../model/lineRanges';
import type {Run} from '../../model/run';
import {TEST_STATUSES, type TestFile} from '../../model/testFile';
import {recordedOptions} from '../../options/table';
import {validateOptions} from '../../options/validateOptions';
import type {Plan} from '../plan';

const MAX_SHARDS = 100_000;

const {text, texts, amount, time, attempts} = FIELDS;
const ordinal = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_SHARDS));
const phase = v.nullable(time);
const limit = v.optional(v.number());
const thresholds = v.optional(
  v.record(text, v.object({statements: limit, branches: limit, functions: limit, lines: limit})),
);

const percentages = v.object({statements: amount, branches: amount, functions: amount, lines: amount});

type RunMembers = Omit<Run, 'files' | 'coverage' | 'summaries' | 'coverageFault' | 'sources'>;

const shardRun: v.GenericSchema<unknown, RunMembers> = v.object({
  startTime: time,
  endTime: time,
  workers: v.optional(ordinal),
  usesFastCoverage: v.optional(v.boolean()),
  obsoleteSnapshotFiles: texts,
  snapshotsFailed: v.boolean(),
  errors: texts,
  filter: v.optional(text),
  incomplete: texts,
  warnings: texts,
  origin: v.object({
    commit: v.optional(text),
    tree: v.optional(text),
    clean: v.optional(v.boolean()),
    branch: v.optional(text),
    ciUrl: v.optional(text),
    folder: v.optional(text),
  }),
  seed: v.optional(v.number()),
  rerun: v.object({
    launcher: v.optional(texts),
    folder: v.optional(text),
    takesNoArgs: v.optional(v.boolean()),
    keepsFilesWhole: v.optional(v.boolean()),
    testNamePattern: v.optional(text),
    canSelectProjects: v.optional(v.boolean()),
    checksCoverage: v.optional(v.boolean()),
    configArgs: texts,
    originalArgs: v.optional(texts),
    withheld: v.optional(texts),
  }),
});

export const shardHeader = v.pipe(
  v.object({
    /** The same for all shards that one command started, on whatever machine. */
    commandId: text,
    /** Tells apart configurations behind one command. A shard without tests never sees it. */
    configId: v.optional(text),
    /** Tells apart configurations that choose the same tests and run them differently. It may vary by shard. */
    settingsId: v.optional(text),
    /** A later run of this command, from this root and with another text in its configuration file, replaces this one. */
    rerunId: v.optional(v.object({command: text, configText: text})),
    /** How often one file may run under one name: projects need not have names. Version 1 does not say. */
    runsPerFile: v.optional(ordinal),
    /** What to call the run, where several are merged. */
    name: text,
    packageName: v.optional(text),
    /** A run without `--shard` is 1 of 1. */
    index: ordinal,
    total: ordinal,
    /** Absolute, on the machine that ran it. */
    rootDir: text,
    /** The way to it from where Jest was started. */
    rootFromCwd: v.optional(text),
    /** Paths and threshold keys, here and in `jestThresholds`, are relative to the root. */
    options: v.pipe(
      v.record(text, v.unknown()),
      v.transform(given => validateOptions(recordedOptions(given)).options),
    ),
    /** What `baselineFile` held, for a merge without a checkout. */
    baseline: v.optional(v.object({total: percentages, groups: v.record(text, percentages)})),
    jestThresholds: thresholds,
    globalFallsBackToAllFiles: v.boolean(),
    coverage: v.picklist(['off', 'present', 'missing']),
    run: shardRun,
  }),
  v.check(({index, total}) => index <= total, 'its index is above its total'),
);

export type ShardHeader = v.InferOutput<typeof shardHeader>;

const evidence = {
  logs: v.optional(v.array(v.object({type: text, message: text, origin: v.optional(text)}))),
  logCharsCut: v.optional(amount),
  logCallsCut: v.optional(amount),
  attachments: v.optional(
    v.array(
      v.object({
        name: text,
        contentType: text,
        bytes: amount,
        id: v.optional(text),
        problem: v.optional(text),
      }),
    ),
  ),
};

const failedAt = v.optional(v.object({path: text, line: v.optional(amount), column: v.optional(amount)}));

export const shardAttachment = v.object({id: text, base64: text});

export const shardTestFile: v.GenericSchema<unknown, TestFile> = v.object({
  path: text,
  project: v.optional(text),
  startTime: time,
  endTime: time,
  timing: v.optional(
    v.object({
      start: time,
      phases: v.object({
        environment: phase,
        setup: phase,
        load: phase,
        tests: phase,
        other: phase,
        handover: phase,
      }),
      hasDom: v.optional(v.boolean()),
      modules: v.optional(v.object({loaded: amount, called: amount})),
    }),
  ),
  error: v.optional(text),
  failedAt,
  seed: v.optional(v.number()),
  ...evidence,
  obsoleteSnapshots: v.optional(texts),
  tests: v.array(
    v.object({
      title: text,
      ancestors: texts,
      status: v.picklist(TEST_STATUSES),
      durationMs: v.nullable(amount),
      errors: v.optional(texts),
      failedAt,
      attempts: v.optional(attempts),
      retryErrors: v.optional(texts),
      expectedFailure: v.optional(v.boolean()),
      ...evidence,
      location: v.optional(v.object({line: v.number(), column: v.number()})),
    }),
  ),
});

export const shardPlan: v.GenericSchema<unknown, Plan> = v.array(texts);

/** `V8Merger` checks the inside. */
export const shardV8Script = v.object({path: text, code: text, ranges: v.unknown()});

// Checked by hand: a large run has millions of these numbers.
const wholeNumbers = v.custom<number[]>(value => Array.isArray(value) && value.every(Number.isSafeInteger));
const lineRanges = v.custom<LineRange[]>(
  value =>
    Array.isArray(value) &&
    value.every(range => Array.isArray(range) && range.length === 2 && range.every(Number.isSafeInteger)),
);

export const shardCoverageRecords = v.object({
  path: text,
  traces: v.array(
    v.object({
      files: wholeNumbers,
      called: v.boolean(),
      lines: v.optional(wholeNumbers),
      functions: v.optional(lineRanges),
    }),
  ),
});

// The schemas that validate the parts of a shard file. Where a stored key is not the name that the code uses, the
// schema translates it, and `writeShard.ts` translates it back.
import * as v from 'valibot';
import {FIELDS, schemaOf} from '../../io/json/schema';
import type {CoverageRecord} from '../../model/coverageByTestFile';
import type {ModuleCost} from '../../model/imports';
import type {LineRange} from '../../model/lineRanges';
import {HANDLE_KINDS} from '../../model/openHandles';
import type {PackageSources} from '../../model/packageSources';
import type {RerunContext} from '../../model/rerun';
import type {Run} from '../../model/run';
import {AUDIT_VERDICTS, TEST_STATUSES, type TestFile} from '../../model/testFile';
import {recordedOptions} from '../../options/table';
import {validateOptions} from '../../options/validateOptions';
import type {ShardPlan} from '../plan';

const MAX_SHARDS = 100_000;

const {text, texts, amount, time, attempts} = FIELDS;
const positiveInteger = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_SHARDS));
const phaseMs = v.nullable(time);
const thresholdLimit = v.optional(v.number());
const thresholds = v.optional(
  v.record(
    text,
    v.object({
      statements: thresholdLimit,
      branches: thresholdLimit,
      functions: thresholdLimit,
      lines: thresholdLimit,
    }),
  ),
);

const sourceLine = v.optional(v.object({path: text, line: amount}));
const testName = v.object({ancestors: texts, title: text, namesakes: v.optional(amount)});
const openHandle = v.object({
  file: v.optional(text),
  project: v.optional(text),
  test: v.optional(testName),
  kind: v.picklist(HANDLE_KINDS),
  description: text,
  location: sourceLine,
});

const percentages = v.object({statements: amount, branches: amount, functions: amount, lines: amount});

const packageSources = schemaOf<PackageSources>()(
  v.object({
    folder: text,
    linkedFolders: texts,
    otherFiles: texts,
    outputs: texts,
    ids: v.record(text, text),
  }),
);

/** These members of a run have their own place in the file. */
type StoredApart = 'files' | 'coverage' | 'coverageByTestFile' | 'sources' | 'attachments' | 'imports';
/** A merge works these out for itself. */
type SetByMerge = 'summaries' | 'coverageFault' | 'parts' | 'packages' | 'hasShuffledInput';
type RunInHeader = Omit<Run, StoredApart | SetByMerge | 'rerun'> & {
  rerun: Omit<RerunContext, 'rootFromCwd' | 'packageFolder' | 'shell'>;
};

/** What is left out here is set by a merge, or concerns only the terminal of one run. */
type StoredTestFile = Omit<TestFile, 'shard' | 'rerun' | 'logsWerePrinted'>;

const shardRun = schemaOf<RunInHeader>()(
  v.object({
    startTime: time,
    endTime: time,
    workers: v.optional(positiveInteger),
    usesFastCoverage: v.optional(v.boolean()),
    cacheIsOff: v.optional(v.boolean()),
    unmeasuredPaths: v.optional(texts),
    obsoleteSnapshotFiles: texts,
    quarantineEntries: v.optional(
      v.array(
        v.object({
          file: text,
          name: text,
          project: v.optional(text),
          hasMatched: v.boolean(),
          coveredTests: v.optional(amount),
        }),
      ),
    ),
    openHandles: v.optional(v.object({found: v.array(openHandle), watchedFiles: amount})),
    snapshotsFailed: v.boolean(),
    errors: texts,
    filter: v.optional(text),
    incomplete: texts,
    warnings: texts,
    /** The checkout and the CI job that the run comes from. */
    origin: v.object({
      commit: v.optional(text),
      tree: v.optional(text),
      parents: v.optional(texts),
      clean: v.optional(v.boolean()),
      editsId: v.optional(text),
      branch: v.optional(text),
      baseBranch: v.optional(text),
      baseCommit: v.optional(text),
      ciUrl: v.optional(text),
      folder: v.optional(text),
    }),
    seed: v.optional(v.number()),
    rerun: v.object({
      launcher: v.optional(texts),
      folder: v.optional(text),
      takesNoArgs: v.optional(v.boolean()),
      pathPatternFlag: v.optional(text),
      launcherPaths: v.optional(texts),
      keepsFilesWhole: v.optional(v.boolean()),
      testNamePattern: v.optional(text),
      canSelectProjects: v.optional(v.boolean()),
      checksCoverage: v.optional(v.boolean()),
      configArgs: texts,
      originalArgs: v.optional(texts),
      withheld: v.optional(texts),
    }),
  }),
);

export const shardHeader = v.pipe(
  v.object({
    /** A hash of Jest's command line. It is the same for all shards of a run, on any machine. */
    commandId: text,
    /** For a run with `--onlyFailures`: the `commandId` that the same command has without that flag. */
    retryOf: v.optional(text),
    /**
     * Differs between configurations that choose different tests under one command. Absent in a shard without tests.
     */
    configId: v.optional(text),
    /**
     * Differs between configurations that run the same tests differently. It may also differ between shards of a run.
     */
    settingsId: v.optional(text),
    /**
     * Called `invocationId` in the code. It has hashes of the command and of the configuration file's text, by which
     * `removeReplacedShardFiles` recognises the shard file of a run from before the configuration was edited.
     */
    rerunId: v.optional(v.object({command: text, configText: text})),
    /**
     * How often a test file may appear under one label (`[project] path`). Projects without names can each run the file
     * under the same label. Absent in version 1.
     */
    runsPerFile: v.optional(positiveInteger),
    /** The run's name in a merge of several runs. */
    name: text,
    packageName: v.optional(text),
    /** A run without `--shard` is shard 1 of 1. */
    index: positiveInteger,
    total: positiveInteger,
    /** Jest's `rootDir`, as an absolute path on the machine that ran the shard. */
    rootDir: text,
    /** The path to `rootDir` from the folder in which Jest was started. */
    rootFromCwd: v.optional(text),
    /** Paths and threshold keys, here and in `jestThresholds`, are relative to `rootDir`. */
    options: v.pipe(
      v.record(text, v.unknown()),
      v.transform(stored => validateOptions(recordedOptions(stored)).options),
    ),
    /** The history that the shard read. A merge only compares this with its own, and never writes to it. */
    historyFile: v.optional(text),
    /** A copy of the content of `baselineFile`, for a merge that has no checkout to read it from. */
    baseline: v.optional(v.object({total: percentages, groups: v.record(text, percentages)})),
    /** True if the option `runFile` wrote the file. It may then be merged at a later commit, if `sources` are unchanged. */
    isRunFile: v.optional(v.boolean()),
    /** True for a run file whose run has left its coverage gates to the merge. */
    awaitsMerge: v.optional(v.boolean()),
    sources: v.optional(packageSources),
    /** The names of the gates that the run of a run file has failed. */
    failedGates: v.optional(texts),
    /** For a run file, the value of `--config`, and a sentence if it has replaced the file of another one. */
    configFile: v.optional(text),
    replacedRun: v.optional(text),
    jestThresholds: thresholds,
    globalFallsBackToAllFiles: v.boolean(),
    /** `missing` means that Jest was asked for coverage and produced none. */
    coverage: v.picklist(['off', 'present', 'missing']),
    run: shardRun,
  }),
  v.check(({index, total}) => index <= total, 'its index is above its total'),
  v.transform(({rerunId, ...header}) => ({...header, invocationId: rerunId})),
);

export type ShardHeader = v.InferOutput<typeof shardHeader>;

const logsAndAttachments = {
  logs: v.optional(
    v.array(
      v.object({
        type: text,
        message: text,
        origin: v.optional(text),
        beganIn: v.optional(text),
        attempt: v.optional(amount),
      }),
    ),
  ),
  logCharsCut: v.optional(amount),
  logCallsCut: v.optional(amount),
  attachments: v.optional(
    v.array(
      v.object({
        name: text,
        contentType: text,
        bytes: amount,
        id: v.optional(text),
        attempt: v.optional(amount),
        problem: v.optional(text),
      }),
    ),
  ),
};

const failedAt = v.optional(v.object({path: text, line: v.optional(amount), column: v.optional(amount)}));

export const shardAttachment = v.object({id: text, base64: text});

export const shardTestFile = schemaOf<StoredTestFile>()(
  v.object({
    path: text,
    project: v.optional(text),
    hasMadeUpProject: v.optional(v.boolean()),
    startTime: time,
    endTime: time,
    timing: v.optional(
      v.object({
        start: time,
        phases: v.object({
          environment: phaseMs,
          setup: phaseMs,
          load: phaseMs,
          hooks: v.optional(phaseMs, null),
          tests: phaseMs,
          other: phaseMs,
          handover: phaseMs,
        }),
        modules: v.optional(v.object({loaded: amount, called: amount})),
        hasOtherHandover: v.optional(v.boolean()),
        worker: v.optional(amount),
        workerId: v.optional(text),
        transformMs: v.optional(amount),
        warmUp: v.optional(v.object({setup: amount, load: amount})),
        ranFirstOn: v.optional(v.picklist(['coldCache', 'warmCache'])),
      }),
    ),
    heapBytes: v.optional(amount),
    reused: v.optional(v.object({ranAt: time, ms: amount})),
    whyRan: v.optional(text),
    pathInWhyRan: v.optional(text),
    isSerial: v.optional(v.boolean()),
    isNeverReused: v.optional(v.boolean()),
    reuseRemedy: v.optional(v.object({ignoreEnv: v.optional(texts), trustAddOns: v.optional(texts)})),
    audit: v.optional(v.picklist(AUDIT_VERDICTS)),
    changedInputs: v.optional(texts),
    error: v.optional(text),
    failedAt,
    seed: v.optional(v.number()),
    ...logsAndAttachments,
    obsoleteSnapshots: v.optional(texts),
    consoleWarnings: v.optional(
      v.array(
        v.object({
          message: text,
          count: amount,
          location: sourceLine,
          loggedAt: v.optional(text),
          tests: v.array(testName),
        }),
      ),
    ),
    tests: v.array(
      v.object({
        title: text,
        ancestors: texts,
        status: v.picklist(TEST_STATUSES),
        durationMs: v.nullable(amount),
        errors: v.optional(texts),
        failedAt,
        attempts: v.optional(attempts),
        passedEveryAttempt: v.optional(v.boolean()),
        failedOnlyEarlier: v.optional(v.boolean()),
        retryErrors: v.optional(texts),
        seedInName: v.optional(v.number()),
        expectedFailure: v.optional(v.boolean()),
        quarantine: v.optional(
          v.object({
            until: text,
            hasEnded: v.boolean(),
            reason: v.optional(text),
            owner: v.optional(text),
            setupFileMayHelp: v.optional(v.boolean()),
          }),
        ),
        quarantined: v.optional(v.boolean()),
        ...logsAndAttachments,
        location: v.optional(v.object({line: v.number(), column: v.number()})),
      }),
    ),
  }),
);

/** One entry of an `ImportProfile`, with its maps as lists of pairs. */
export const shardModuleCost = schemaOf<[string, ModuleCost]>()(
  v.tuple([
    text,
    v.object({
      selfMs: amount,
      totalMs: amount,
      transformMs: amount,
      testFiles: amount,
      importers: v.pipe(
        v.array(v.tuple([text, v.object({path: text, specifier: text, count: amount, ms: amount})])),
        v.transform(pairs => new Map(pairs)),
      ),
    }),
  ]),
);

export const shardPlan: v.GenericSchema<unknown, ShardPlan> = v.array(texts);

/** `code` is the id of a shared value. `V8Merger` validates that value and the ranges. */
export const shardV8Script = v.object({path: text, code: text, ranges: v.unknown()});

// A large run has millions of these numbers, so plain functions check them, which is faster than a schema for each.
const wholeNumbers = v.custom<number[]>(value => Array.isArray(value) && value.every(Number.isSafeInteger));
const lineRanges = v.custom<LineRange[]>(
  value =>
    Array.isArray(value) &&
    value.every(range => Array.isArray(range) && range.length === 2 && range.every(Number.isSafeInteger)),
);

const packedCoverageRecord = schemaOf<CoverageRecord<number>>()(
  v.object({
    files: wholeNumbers,
    called: v.boolean(),
    lines: v.optional(wholeNumbers),
    starts: v.optional(lineRanges),
    functions: v.optional(lineRanges),
  }),
);

/** Which test files ran one source file. The records are stored under the key `traces`. */
export const shardCoverageRecords = v.pipe(
  v.object({path: text, traces: v.array(packedCoverageRecord)}),
  v.transform(({path, traces: records}) => ({path, records})),
);

import {normalizePath, pathBelow, relativePath, withTrailingSlash} from '../base/paths';
import {errorMessage, listSome} from '../base/text';
import {EntryReader} from '../coverage/read/EntryReader';
import {ProgressLine} from '../io/ProgressLine';
import type {Run} from '../model/run';
import {findRepository, folderInRepository} from '../project/findRepository';
import {packageName} from '../project/packages';
import {readShardHeader} from '../shards/format/readShard';
import type {ShardHeader} from '../shards/format/schemas';
import {ShardReader} from '../shards/format/ShardReader';
import {placeRerun} from '../shards/placeInRepository';
import {recordedSettings, type RecordedSettings} from '../shards/recordedSettings';
import {
  createPathPrefixer,
  missingCoverageMessages,
  packagesOf,
  partialShards,
} from '../shards/validate/acrossShards';
import {ExpectedShards, type Shard} from '../shards/validate/ExpectedShards';
import {checkRetry, firstAttemptsByRetry, otherCodeError} from '../shards/validate/retries';
import {TestFileAssignments} from '../shards/validate/TestFileAssignments';
import {findExpectedPackages, packagesWithout} from './expectedPackages';
import {locateShards} from './locateShards';
import {ProjectRoots} from './ProjectRoots';
import {readPlainInput} from './readPlainInput';
import {RunAssembler} from './RunAssembler';
import {completeRunOfFile, markRecordedAsOlder, RunFiles, type RecordedSpan} from './RunFiles';

const MAX_NAMED_PACKAGES = 20;

export interface InputFlags {
  root?: string[];
  expect?: string[];
  allowMissingShards?: boolean;
  skipInvalid?: boolean;
  whole?: boolean;
}

export interface MergedInputs {
  run: Run;
  /** Where the project is on this machine. */
  rootDir: string;
  recorded: RecordedSettings;
  /** True when at least one input had test results, and not only coverage. */
  hasTests: boolean;
  /** True if every shard is a run file that is older than the checkout's state. */
  isAllOlder: boolean;
}

interface MergeSettings extends InputFlags {
  /** The number of input files, including those that cannot be read, but without retries. */
  fileCount: number;
  /** Whether coverage-summary.json files are accepted as inputs. */
  acceptSummary: boolean;
  /** The command needs a whole run, so error messages must not suggest flags that leave part of it out. */
  mustBeWhole: boolean;
}

interface MergeRequest extends Partial<Pick<MergeSettings, 'acceptSummary' | 'mustBeWhole'>> {
  /** Gives the runs of the history that the merge is to be recorded in. */
  findRecordedSpans?: () => Promise<RecordedSpan[]>;
}

/**
 * The folder, on the shard's machine, that the merged paths are relative to: its `rootDir` without `pathPrefix`. The
 * prefix is the package's folder in the repository, and is empty unless several packages are merged.
 */
function recordedRootOf({rootDir}: ShardHeader, pathPrefix: string): string {
  const root = withTrailingSlash(rootDir);
  return pathPrefix ? root.slice(0, -pathPrefix.length) : root;
}

/** That is so if its run is older, or if the merge runs outside it, where the user may expect further packages. */
function needsPackageNamed({header, olderCommit}: Shard): boolean {
  const isInSubfolder = Boolean(header.run.origin.folder && header.packageName);
  return olderCommit !== undefined || (isInSubfolder && header.packageName !== packageName(process.cwd()));
}

/** The state of one merge, from when all headers are known until the merged run is finished. */
class InputMerger {
  readonly #settings: MergeSettings;
  readonly #expectedShards: ExpectedShards;
  readonly #assignments = new TestFileAssignments();
  readonly #pathPrefixOf: (header: ShardHeader) => string;
  readonly #hasPathPrefixes: boolean;
  readonly #roots: ProjectRoots;
  readonly #entryReader: EntryReader;
  readonly #shardReader: ShardReader;
  readonly #assembler = new RunAssembler();
  readonly #runsByShardFile = new Map<string, Run>();
  readonly #mergeFolder = folderInRepository(process.cwd()) ?? '';
  /** When the runs ended that are not older than the checkout's state. */
  readonly #endTime: number;

  constructor(shards: Shard[], settings: MergeSettings) {
    this.#settings = settings;
    this.#expectedShards = new ExpectedShards(shards);
    this.#pathPrefixOf = createPathPrefixer(shards, {
      mergeFolder: this.#mergeFolder,
      // A baseline has the paths of its own package.
      mayBeJoined:
        !settings.mustBeWhole &&
        (settings.expect !== undefined || shards.some(({header}) => header.isRunFile)),
    });
    const endTimes = shards.flatMap(shard =>
      shard.olderCommit === undefined ? shard.header.run.endTime : [],
    );
    this.#endTime = endTimes.length > 0 ? Math.max(...endTimes) : Date.now();
    const headers = shards.map(shard => shard.header);
    this.#hasPathPrefixes = headers.some(this.#pathPrefixOf);
    const recordedRoots = headers.map(header => recordedRootOf(header, this.#pathPrefixOf(header)));
    this.#roots = new ProjectRoots(
      settings.root ?? [],
      recordedRoots,
      this.#hasPathPrefixes ? {defaultRoot: findRepository(process.cwd())} : {shard: headers[0]},
    );
    this.#entryReader = new EntryReader(path => this.#roots.toRootRelative(path));
    this.#shardReader = new ShardReader(this.#entryReader, path => this.#assembler.hasSource(path));
  }

  /** Adds an input that is not a shard file, such as Istanbul's coverage or the output of `jest --json`. */
  async addPlainInput(file: string): Promise<void> {
    const input = await readPlainInput(file, {
      entryReader: this.#entryReader,
      roots: this.#roots,
      acceptSummary: this.#settings.acceptSummary,
    });
    await this.#assembler.add(input, file, {label: this.#labelIfSeveralInputs(file)});
  }

  async addShard(shard: Shard): Promise<void> {
    const {file, header} = shard;
    this.#expectedShards.check(shard);
    const pathPrefix = this.#pathPrefixOf(header);
    const input = await this.#shardReader.read(file, pathPrefix);
    if (header.isRunFile) completeRunOfFile(input.run, shard, this.#endTime);
    input.run.rerun = placeRerun(header, this.#pathToRootOf(pathPrefix), pathPrefix);
    this.#assignments.add(this.#expectedShards.runKeyOf(shard), shard, input, pathPrefix);
    await this.#assembler.add(input, file, {
      label: this.#labelIfSeveralInputs(this.#expectedShards.labelOf(shard)),
      isShard: header.total > 1 && !this.#expectedShards.hasSeveralRuns,
      wasBalancedBySequencer: input.plan !== undefined,
    });
    input.addRepeats();
    this.#expectedShards.accept(shard);
    this.#runsByShardFile.set(file, input.run);
  }

  async addRetry(retry: Shard, first: Shard): Promise<void> {
    checkRetry(retry, first);
    const firstRun = this.#runsByShardFile.get(first.file);
    if (!firstRun) throw new Error(`${retry.file} retries ${first.file}, which was left out`);
    const input = await this.#shardReader.read(retry.file, this.#pathPrefixOf(retry.header));
    const differingPath = this.#assembler.findDifferingSource(input.run);
    if (differingPath) throw otherCodeError(retry, first, `${differingPath} differs`);
    // The coverage of a few retried files says nothing about a shard that had none.
    if (first.header.coverage !== 'present') {
      input.coverage = undefined;
      input.run.coverageByTestFile = undefined;
    }
    await this.#assembler.addRetry(input, retry.file, firstRun);
    if (input.coverage) input.addRepeats();
  }

  /** `skipMessages` has one message for each input that `--skip-invalid` left out. */
  async finish(skipMessages: string[]): Promise<MergedInputs> {
    const missingShardMessages = this.#checkMissingShards(skipMessages.length);
    const unrunFileMessages = this.#checkUnrunTestFiles();

    for (const [shardFile, totals] of this.#shardReader.repeatedEntries.totalsByShardFile()) {
      await this.#assembler.addCoverage(totals, shardFile);
    }
    const run = await this.#assembler.finish();

    const {accepted, hasSeveralRuns} = this.#expectedShards;
    const partial = this.#settings.whole ? [] : partialShards(accepted);
    run.filter = partial[0]?.header.run.filter;
    if (run.filter && hasSeveralRuns) {
      run.warnings.push(
        'Filters chose the tests of these runs. If together they ran all tests, say so with --whole.',
      );
    }
    // With prefixes, the merged paths are relative to the root of the repository.
    if (this.#hasPathPrefixes) run.origin = {...run.origin, folder: ''};
    if (this.#hasPathPrefixes || accepted.some(needsPackageNamed)) run.packages = packagesOf(accepted);
    run.incomplete.push(
      ...missingShardMessages,
      ...unrunFileMessages,
      ...(await this.#checkExpectedPackages(run, partial)),
      ...skipMessages,
      ...missingCoverageMessages(accepted),
    );

    const headers = accepted.map(shard => shard.header);
    const recorded = recordedSettings(headers, this.#pathPrefixOf);
    const isAllOlder = accepted.length > 0 && accepted.every(shard => shard.olderCommit !== undefined);
    return {run, recorded, rootDir: this.#roots.localRoot, hasTests: this.#assembler.hasTests, isAllOlder};
  }

  /** The path from the working directory to a shard's root, for the rerun command. It is empty, or ends with a slash. */
  #pathToRootOf(pathPrefix: string): string {
    if (!this.#hasPathPrefixes) {
      return pathBelow(normalizePath(process.cwd()), withTrailingSlash(this.#roots.localRoot)) ?? '';
    }
    const path = relativePath(`/${this.#mergeFolder}`, `/${pathPrefix}`);
    return path && withTrailingSlash(path);
  }

  /** Throws if a package of `--expect` has no run and the flags do not allow that. Otherwise returns the messages for the report. */
  async #checkExpectedPackages({files, coverage, summaries}: Run, partial: Shard[]): Promise<string[]> {
    const {expect, allowMissingShards} = this.#settings;
    if (!expect) return [];
    const folders = await findExpectedPackages(expect, this.#roots.localRoot);
    const ofPartial = new Set(partial.flatMap(({file}) => this.#runsByShardFile.get(file)?.files ?? []));
    const roots = this.#expectedShards.accepted
      .filter(shard => !partial.includes(shard))
      .map(({header}) => this.#pathPrefixOf(header));
    const paths = this.#assembler.hasTests
      ? files.flatMap(file => (ofPartial.has(file) ? [] : file.path))
      : ((coverage ?? summaries)?.files.keys() ?? []);
    const missing = packagesWithout([...roots, ...paths], folders).map(folder => folder || '.');
    if (missing.length === 0) return [];
    const filtered = partial.map(
      ({file, header}) => ` In ${file}, ${header.run.filter} selected only some tests.`,
    );
    const message = `There is no run of ${listSome(missing, MAX_NAMED_PACKAGES)}.${filtered[0] ?? ''}`;
    if (allowMissingShards) return [message];
    throw new Error(
      `${message}\nTo leave out a package that has no tests, add --expect "!${missing[0]}".${this.#allowMissingHint()}`,
    );
  }

  /** Throws if shards are missing and the flags do not allow that. Otherwise returns the messages for the report. */
  #checkMissingShards(skippedCount: number): string[] {
    const missing = this.#expectedShards.missing();
    const messages = missing.messages.map(message => `${message}.`);
    // Each skipped file may have been one of the missing shards.
    if (missing.count <= skippedCount || this.#settings.allowMissingShards) return messages;

    const separateRunsNote =
      missing.separateRuns.length > 0
        ? `These are separate runs, as their Jest configurations or arguments differ: ${missing.separateRuns.join(', ')}. ` +
          'To retry a shard, repeat its command with --onlyFailures, and do not name files. '
        : '';
    throw new Error(
      `${messages.join('\n')}\n${separateRunsNote}` +
        `A shard that gets no tests writes its file only with Jest's --passWithNoTests.${this.#allowMissingHint()}`,
    );
  }

  /**
   * Throws if planned test files ran in no shard and the flags do not allow that. Otherwise returns the messages for
   * the report.
   */
  #checkUnrunTestFiles(): string[] {
    const message = this.#assignments.unrunFilesMessage();
    if (!message) return [];
    if (this.#settings.allowMissingShards) return [message];
    throw new Error(message + this.#allowMissingHint());
  }

  #allowMissingHint(): string {
    return this.#settings.mustBeWhole ? '' : ' With --allow-missing-shards, the rest is merged.';
  }

  #labelIfSeveralInputs(label: string): string | undefined {
    return this.#settings.fileCount > 1 ? label : undefined;
  }
}

/** Reads the input files one at a time into one run. An input is merged either completely or not at all. */
export async function mergeInputs(
  files: readonly string[],
  flags: InputFlags,
  {acceptSummary = false, mustBeWhole = false, findRecordedSpans}: MergeRequest = {},
): Promise<MergedInputs> {
  const skipMessages: string[] = [];
  function skipOrThrow(error: unknown): void {
    if (!flags.skipInvalid) {
      const canSkip = files.length > 1 && !mustBeWhole;
      const hint = canSkip ? '\nWith --skip-invalid, the rest is merged without it.' : '';
      throw new Error(`${errorMessage(error)}.${hint}`);
    }
    skipMessages.push(`Skipped: ${errorMessage(error)}.`);
  }

  // All headers are read first, because it takes all of them to tell which shard does not belong with the others.
  const inputs: (Shard | {file: string; header?: undefined})[] = [];
  const runFiles = new RunFiles();
  for (const file of files) {
    try {
      const header = await readShardHeader(file);
      if (!header) inputs.push({file});
      else inputs.push(header.isRunFile ? await runFiles.adopt({file, header}) : {file, header});
    } catch (error) {
      skipOrThrow(error);
    }
  }
  const shards = inputs.filter((input): input is Shard => input.header !== undefined);
  locateShards(shards);
  if (shards.some(({header}) => header.isRunFile)) {
    markRecordedAsOlder(shards, (await findRecordedSpans?.()) ?? []);
  }

  const firstAttempts = firstAttemptsByRetry(shards);
  const retryFiles = new Set([...firstAttempts.keys()].map(({file}) => file));
  const otherShards = shards.filter(({file}) => !retryFiles.has(file));
  const fileCount = files.length - retryFiles.size;
  const merger = new InputMerger(otherShards, {...flags, fileCount, acceptSummary, mustBeWhole});
  const progress = new ProgressLine(process.stderr, process.env);
  try {
    for (const [index, input] of inputs.entries()) {
      const {file} = input;
      if (retryFiles.has(file)) continue;
      progress.show(`Reading ${index + 1}/${inputs.length}: ${file}`);
      if (input.header) await merger.addShard(input).catch(skipOrThrow);
      else await merger.addPlainInput(file).catch(skipOrThrow);
    }
    for (const [retry, first] of firstAttempts) await merger.addRetry(retry, first).catch(skipOrThrow);
  } finally {
    progress.clear();
  }
  if (skipMessages.length === files.length) {
    throw new Error(`No input could be read.\n${skipMessages.join('\n')}`);
  }
  return merger.finish(skipMessages);
}

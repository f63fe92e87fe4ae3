import {isAbsolutePath} from '../base/paths';
import {plural} from '../base/text';
import {hasHits} from '../coverage/counters';
import {summarizeFiles} from '../coverage/summarize';
import {CoverageRecordTable} from '../coverage/attribution/CoverageRecordTable';
import {addProfile, type ImportProfile} from '../model/imports';
import type {Input} from '../model/input';
import type {Run, RunPart} from '../model/run';
import {MAX_ATTACHED_MB_PER_RUN, type LogsAndAttachments} from '../model/testFile';
import {runAsPart} from '../model/time';
import {CoverageAssembler} from './CoverageAssembler';
import {foldRetry} from './foldRetry';
import {mergeTestResults} from './mergeTestResults';
import {SummaryAdder} from './SummaryAdder';

const MAX_ATTACHED_BYTES = MAX_ATTACHED_MB_PER_RUN * 1e6;

/** A path is still absolute after the merge if it was under none of the project's roots. */
function outsideProjectWarnings({summaries, coverage}: Run): string[] {
  const coveredPaths = summaries?.files.keys() ?? coverage?.files.keys() ?? [];
  const outsidePaths = [...coveredPaths].filter(isAbsolutePath);
  if (outsidePaths.length === 0) return [];
  return [
    `${plural(outsidePaths.length, 'covered file is', 'covered files are')} outside the project, such as ${outsidePaths[0]}. Name the folder that the project was in with --root.`,
  ];
}

/**
 * Builds one run from inputs as they are read. It takes the coverage, sources and attachments out of each input and
 * keeps one merged copy of them, so that the inputs need not all be in memory at once.
 */
export class RunAssembler {
  readonly #runs: Run[] = [];
  readonly #parts: RunPart[] = [];
  readonly #sources = new Map<string, string>();
  readonly #warnings: string[] = [];
  readonly #attachmentBodies = new Map<string, Uint8Array>();
  readonly #coverageRecords = new CoverageRecordTable();
  /** True when an input had coverage but no record of which test file ran what. */
  #isCoverageByTestFilePartial = false;
  #attachedBytes = 0;
  #coverage?: CoverageAssembler;
  #summaries?: SummaryAdder;
  #imports?: ImportProfile;

  get hasTests(): boolean {
    return this.#runs.length > 0;
  }

  hasSource(path: string): boolean {
    return this.#sources.has(path);
  }

  async add(
    {run, coverage, v8Scripts, summaries, warnings}: Input,
    inputFile: string,
    part: Pick<RunPart, 'label' | 'isShard' | 'wasBalancedBySequencer'>,
  ): Promise<void> {
    if (summaries) {
      this.#summaries ??= new SummaryAdder();
      this.#summaries.add(summaries, inputFile);
    }
    if (coverage) await this.addCoverage(coverage, inputFile, v8Scripts);
    this.#warnings.push(...warnings);
    if (coverage && !run?.coverageByTestFile) {
      this.#isCoverageByTestFilePartial ||= coverage.some(([, entry]) => hasHits(entry));
    }
    if (!run) return;

    for (const testFile of run.files) testFile.shard = part.label;
    this.#takeCoverageByTestFile(run);
    this.#takeSources(run);
    this.#takeAttachments(run);
    this.#takeImports(run);
    this.#runs.push(run);
    this.#parts.push({...runAsPart(run), ...part});
  }

  /** The path of a source file that has another text in `run` than in the inputs so far, if there is one. */
  findDifferingSource({sources}: Run): string | undefined {
    return [...sources].find(([path, text]) => (this.#sources.get(path) ?? text) !== text)?.[0];
  }

  /**
   * Folds a retry into `first`, which was added before. Its coverage is added too, because a test that failed may have
   * stopped before lines that it has now reached.
   */
  async addRetry(
    {run, coverage, v8Scripts, warnings}: Input & {run: Run},
    inputFile: string,
    first: Run,
  ): Promise<void> {
    if (coverage) await this.addCoverage(coverage, inputFile, v8Scripts);
    this.#warnings.push(...warnings);
    this.#takeSources(run);
    this.#takeAttachments(run);
    for (const testFile of run.files) testFile.shard = first.files[0]?.shard;
    const foldedFiles = foldRetry(first, run);
    for (const records of run.coverageByTestFile?.recordsBySource.values() ?? []) {
      for (const record of records) record.files = record.files.flatMap(file => foldedFiles.get(file) ?? []);
    }
    this.#takeCoverageByTestFile(run);
  }

  async addCoverage(
    coverage: NonNullable<Input['coverage']>,
    inputFile: string,
    v8Scripts?: Input['v8Scripts'],
  ): Promise<void> {
    this.#coverage ??= new CoverageAssembler();
    await this.#coverage.add(coverage, v8Scripts, inputFile);
  }

  async finish(): Promise<Run> {
    const run: Run = {
      ...mergeTestResults(this.#runs, Date.now()),
      sources: this.#sources,
      parts: this.#parts,
      attachments: this.#attachmentBodies,
      imports: this.#imports,
    };
    const recordsBySource = this.#coverageRecords.result();
    if (recordsBySource.size > 0) {
      run.coverageByTestFile = {recordsBySource, isPartial: this.#isCoverageByTestFilePartial};
    }

    const coverage = await this.#coverage?.result();
    if (this.#summaries) {
      // Some input was a coverage-summary.json, which has totals but no hit counts. The hit counts of the other inputs
      // cannot be merged with it, so they are reduced to totals too.
      if (coverage) this.#summaries.add(summarizeFiles(coverage.files), 'the other inputs');
      run.summaries = this.#summaries.result();
    } else if (coverage) {
      run.coverage = {files: coverage.files, approximateBranches: coverage.approximateBranches};
    }

    run.warnings = [
      ...outsideProjectWarnings(run),
      ...run.warnings,
      ...this.#warnings,
      ...(coverage?.warnings ?? []),
    ];
    return run;
  }

  #takeCoverageByTestFile(run: Run): void {
    for (const [path, records] of run.coverageByTestFile?.recordsBySource ?? []) {
      for (const record of records) this.#coverageRecords.add(path, record);
    }
    run.coverageByTestFile = undefined;
  }

  #takeImports(run: Run): void {
    if (!run.imports) return;
    this.#imports ??= new Map();
    addProfile(this.#imports, run.imports);
    run.imports = undefined;
  }

  #takeSources(run: Run): void {
    for (const [path, text] of run.sources) this.#sources.set(path, text);
    run.sources.clear();
  }

  /** The size limit for the attachments of one run applies to the merged run too. */
  #takeAttachments(run: Run): void {
    const filesAndTests = run.files.flatMap((file): LogsAndAttachments[] => [file, ...file.tests]);
    for (const {attachments = []} of filesAndTests) {
      for (const attachment of attachments) {
        const {id} = attachment;
        if (id === undefined || this.#attachmentBodies.has(id)) continue;
        const body = run.attachments?.get(id);
        if (body && this.#attachedBytes + body.length <= MAX_ATTACHED_BYTES) {
          this.#attachmentBodies.set(id, body);
          this.#attachedBytes += body.length;
        } else {
          attachment.id = undefined;
          attachment.problem = body
            ? `The merged attachments are past the limit of ${MAX_ATTACHED_MB_PER_RUN} MB.`
            : 'Its shard file does not have it.';
        }
      }
    }
    run.attachments = undefined;
  }
}

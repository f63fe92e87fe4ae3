import {isAbsolutePath} from '../base/paths';
import {groupBy} from '../base/records';
import {plural} from '../base/text';
import {hasHits} from '../coverage/counters';
import {summarizeFiles} from '../coverage/summarize';
import {CoverageRecordTable} from '../coverage/attribution/CoverageRecordTable';
import type {Input} from '../model/input';
import {emptyRun, type Run, type RunPart} from '../model/run';
import {MAX_ATTACHED_MB_PER_RUN, type LogsAndAttachments, type TestFile} from '../model/testFile';
import {partOf} from '../model/time';
import {fileLabel} from '../wording/format';
import {CoverageAssembler} from './CoverageAssembler';
import {SummaryAdder} from './SummaryAdder';

const unique = (texts: string[]): string[] => [...new Set(texts)];

function overlapWarnings(files: TestFile[]): string[] {
  const repeated = [...groupBy(files, fileLabel)].filter(([, own]) => own.length > 1);
  if (!repeated[0]) return [];
  return [
    `${plural(repeated.length, 'test file')} ran in more than one input, and each run is counted. The first is ${repeated[0][0]}.`,
  ];
}

/** Everything but coverage, sources and `filter`, which take more than the runs to merge. `now` is the time of a merge of nothing. */
function mergeRuns(runs: readonly Run[], now: number): Run {
  const [first] = runs;
  if (!first) return emptyRun(now);
  const files = runs.flatMap(run => run.files);
  const contexts = runs.map(run => run.rerun);
  if (new Set(contexts.map(context => JSON.stringify(context))).size > 1) {
    runs.forEach((run, i) => run.files.forEach(file => (file.rerun = contexts[i])));
  }
  return {
    ...emptyRun(now),
    startTime: runs.reduce((time, run) => Math.min(time, run.startTime), Infinity),
    endTime: runs.reduce((time, run) => Math.max(time, run.endTime), 0),
    files,
    obsoleteSnapshotFiles: unique(runs.flatMap(run => run.obsoleteSnapshotFiles)),
    snapshotsFailed: runs.some(run => run.snapshotsFailed),
    usesFastCoverage: runs.some(run => run.usesFastCoverage),
    errors: unique(runs.flatMap(run => run.errors)),
    incomplete: unique(runs.flatMap(run => run.incomplete)),
    warnings: unique([...runs.flatMap(run => run.warnings), ...overlapWarnings(files)]),
    origin: {
      ...(runs.find(run => run.origin.commit) ?? first).origin,
      clean: runs.every(run => run.origin.clean),
    },
    seed: runs.every(run => run.seed === first.seed) ? first.seed : undefined,
    rerun: first.rerun,
  };
}

/** Folds inputs into one run as they are read, so that none has to be kept. */
export class RunAssembler {
  readonly #runs: Run[] = [];
  readonly #parts: RunPart[] = [];
  readonly #sources = new Map<string, string>();
  readonly #warnings: string[] = [];
  readonly #bodies = new Map<string, Uint8Array>();
  readonly #traces = new CoverageRecordTable();
  #isReachPartial = false;
  #attachedBytes = 0;
  #coverage?: CoverageAssembler;
  #summaries?: SummaryAdder;

  get hasTests(): boolean {
    return this.#runs.length > 0;
  }

  hasSource(path: string): boolean {
    return this.#sources.has(path);
  }

  async add(
    {run, coverage, v8Scripts, summaries, warnings}: Input,
    file: string,
    part: Pick<RunPart, 'label' | 'isShard' | 'isPlanned'>,
  ): Promise<void> {
    if (summaries) (this.#summaries ??= new SummaryAdder()).add(summaries, file);
    if (coverage) await this.addCoverage(coverage, file, v8Scripts);
    this.#warnings.push(...warnings);
    this.#isReachPartial ||=
      !run?.coverageByTestFile && coverage !== undefined && coverage.some(([, entry]) => hasHits(entry));
    if (!run) return;
    for (const [path, traces] of run.coverageByTestFile?.recordsBySource ?? []) {
      for (const trace of traces) this.#traces.add(path, trace);
    }
    run.coverageByTestFile = undefined;
    for (const testFile of run.files) testFile.shard = part.label;
    for (const [path, text] of run.sources) this.#sources.set(path, text);
    run.sources.clear();
    this.#takeAttachments(run);
    this.#runs.push(run);
    this.#parts.push({...partOf(run), ...part});
  }

  async addCoverage(
    coverage: NonNullable<Input['coverage']>,
    label: string,
    v8Scripts?: Input['v8Scripts'],
  ): Promise<void> {
    await (this.#coverage ??= new CoverageAssembler()).add(coverage, v8Scripts, label);
  }

  /** The limit of one run holds for the merged one too. */
  #takeAttachments(run: Run): void {
    for (const {attachments = []} of run.files.flatMap((file): LogsAndAttachments[] => [
      file,
      ...file.tests,
    ])) {
      for (const attachment of attachments) {
        const {id} = attachment;
        if (id === undefined || this.#bodies.has(id)) continue;
        const body = run.attachments?.get(id);
        if (body && this.#attachedBytes + body.length <= MAX_ATTACHED_MB_PER_RUN * 1e6) {
          this.#bodies.set(id, body);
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

  async finish(): Promise<Run> {
    const run = {
      ...mergeRuns(this.#runs, Date.now()),
      sources: this.#sources,
      parts: this.#parts,
      attachments: this.#bodies,
    };
    const traces = this.#traces.result();
    if (traces.size > 0) run.coverageByTestFile = {recordsBySource: traces, isPartial: this.#isReachPartial};
    const merged = await this.#coverage?.result();
    if (merged) this.#summaries?.add(summarizeFiles(merged.files), 'the other inputs');
    run.summaries = this.#summaries?.result();
    if (merged && !run.summaries) {
      run.coverage = {files: merged.files, approximateBranches: merged.approximateBranches};
    }
    const outside = [...(run.summaries?.files ?? run.coverage?.files ?? [])]
      .map(([path]) => path)
      .filter(isAbsolutePath);
    run.warnings = [
      ...(outside[0]
        ? [
            `${plural(outside.length, 'covered file is', 'covered files are')} outside the project, such as ${outside[0]}. Name the folder that the project was in with --root.`,
          ]
        : []),
      ...run.warnings,
      ...this.#warnings,
      ...(merged?.warnings ?? []),
    ];
    return run;
  }
}

import type {TestResult} from '@jest/reporters';
import type {Passed} from '../../reuse/Entry';
import type {Shelf} from '../../reuse/Shelf';
import type {Capture, CapturedOutput, FileReport} from '../protocol/FileReport';
import {CoverageShelf, type StoredCounters} from './CoverageShelf';
import {V8CoverageShelf, type StoredScript} from './V8CoverageShelf';

/** All that stands in for a run of a test file. */
export interface KeptRun {
  result: TestResult;
  /** The time that the test file took. */
  ms: number;
  report?: FileReport;
}

interface StoredCapture extends Omit<Capture, 'outputs' | 'bodies'> {
  outputs: [key: string, CapturedOutput][];
  bodies: [id: string, base64: string][];
}

interface StoredRun {
  result: Omit<TestResult, 'coverage' | 'v8Coverage'>;
  coverage?: StoredCounters;
  v8Coverage?: StoredScript[];
  ms: number;
  /** The rest of a report is of a failure, or of the process that ran the file. */
  report?: Pick<FileReport, 'workerId' | 'problems' | 'handles'> & {capture?: StoredCapture};
}

const packCapture = (capture: Capture): StoredCapture => ({
  ...capture,
  outputs: [...capture.outputs],
  bodies: [...capture.bodies].map(([id, body]) => [id, Buffer.from(body).toString('base64')]),
});

const unpackCapture = (stored: StoredCapture): Capture => ({
  ...stored,
  outputs: new Map(stored.outputs),
  bodies: new Map(stored.bodies.map(([id, body]) => [id, Buffer.from(body, 'base64')])),
});

/** Keeps the results of test files. */
export class ResultShelf {
  readonly #coverage: CoverageShelf;
  readonly #v8Coverage: V8CoverageShelf;
  readonly #shelf: Shelf;

  constructor(shelf: Shelf, cacheDirectory: string) {
    this.#shelf = shelf;
    this.#coverage = new CoverageShelf(shelf);
    this.#v8Coverage = new V8CoverageShelf(shelf, cacheDirectory);
  }

  /** Call this before Jest sees the result, because merging changes the coverage. It may throw. */
  put({result: {coverage, v8Coverage, ...result}, ms, report}: KeptRun): Passed['shared'] {
    const {counters, mapNames = []} = coverage ? this.#coverage.put(coverage) : {};
    const stored: StoredRun = {
      result,
      coverage: counters,
      v8Coverage: v8Coverage && this.#v8Coverage.put(v8Coverage),
      ms,
      report: report && {
        workerId: report.workerId,
        problems: report.problems,
        handles: report.handles,
        capture: report.capture && packCapture(report.capture),
      },
    };
    return [
      this.#shelf.put(stored),
      ...mapNames,
      ...(stored.v8Coverage ?? []).flatMap(({transform}) => transform?.name ?? []),
    ];
  }

  /** Undefined if any part is gone or damaged, or cannot be put where Jest needs it. */
  get([name, ...mapNames]: Passed['shared']): KeptRun | undefined {
    try {
      const stored = this.#shelf.get<StoredRun>(name);
      const coverage = stored?.coverage && this.#coverage.get(stored.coverage, mapNames);
      const v8Coverage = stored?.v8Coverage && this.#v8Coverage.get(stored.v8Coverage);
      if (!stored || (stored.coverage && !coverage) || (stored.v8Coverage && !v8Coverage)) return undefined;
      const {result, ms, report} = stored;
      return {
        result: {
          ...result,
          ...(coverage && {coverage: coverage as TestResult['coverage']}),
          ...(v8Coverage && {v8Coverage}),
        },
        ms,
        report: report && {...report, capture: report.capture && unpackCapture(report.capture)},
      };
    } catch {
      return undefined;
    }
  }
}

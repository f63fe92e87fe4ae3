// A test file's result as the store keeps it. The maps of its coverage are most of it, and are shared with other results.
import {deserialize, serialize} from 'node:v8';
import type {TestResult} from '@jest/reporters';
import {getOrCreate, mapValues} from '../../base/records';
import {entryIdentityOf} from '../../coverage/entryIdentityOf';
import type {CoverageMapData, FileCoverage} from '../../model/coverage';
import type {Passed} from '../../reuse/ResultStore';
import type {Shelf} from '../../reuse/Shelf';
import type {FileReport} from '../protocol/FileReport';

type Counters = Pick<FileCoverage, 's' | 'f' | 'b'>;

/** All that stands in for a run of a test file. */
export interface KeptRun {
  result: TestResult;
  /** The time that the test file took. */
  ms: number;
  report?: FileReport;
}

interface StoredResult {
  result: Omit<TestResult, 'coverage'>;
  coverage?: Record<string, [mapsName: string, Counters]>;
  ms: number;
  /** In base64. */
  report?: string;
}

export const hasFailed = ({numFailingTests, testExecError, testResults}: TestResult): boolean =>
  numFailingTests > 0 || Boolean(testExecError) || testResults.length === 0;

export const hasWrittenSnapshots = ({snapshot}: TestResult): boolean =>
  snapshot.added > 0 || snapshot.updated > 0 || snapshot.fileDeleted;

/** Why a result that has passed must not be reused, whatever its inputs. */
export function flawOf(result: TestResult): string | undefined {
  const {testResults, snapshot} = result;
  if (testResults.some(test => (test.invocations ?? 1) > 1)) return 'it was flaky';
  if (hasWrittenSnapshots(result)) return 'it wrote snapshots';
  return snapshot.unchecked || snapshot.unmatched ? 'it has obsolete snapshots' : undefined;
}

export class ResultShelf {
  readonly #shelf: Shelf;
  readonly #namesByIdentity = new Map<string, string>();
  readonly #mapsByName = new Map<string, object | undefined>();

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  /** Call this before Jest sees the result, because Istanbul changes what it is given. It may throw. */
  put({result: {coverage, ...result}, ms, report}: KeptRun): Passed['shared'] {
    const pack = (entry: FileCoverage): [string, Counters] => {
      const putMaps = (): string => this.#shelf.put({...entry, s: {}, f: {}, b: {}});
      const identity = entryIdentityOf(entry);
      const name = identity ? getOrCreate(this.#namesByIdentity, identity, putMaps) : putMaps();
      return [name, {s: entry.s, f: entry.f, b: entry.b}];
    };
    const stored: StoredResult = {
      result,
      coverage: coverage && mapValues(coverage as CoverageMapData, pack),
      ms,
      report: report && serialize({...report, inputs: undefined}).toString('base64'),
    };
    return [this.#shelf.put(stored), ...Object.values(stored.coverage ?? {}).map(([name]) => name)];
  }

  /** Undefined if any part is gone or damaged. */
  get([name, ...mapsNames]: Passed['shared']): KeptRun | undefined {
    const mapsOf = (each: string) => getOrCreate(this.#mapsByName, each, () => this.#shelf.get<object>(each));
    const stored = this.#shelf.get<StoredResult>(name);
    if (!stored || !mapsNames.every(mapsOf)) return undefined;
    const coverage =
      stored.coverage && mapValues(stored.coverage, ([each, counters]) => ({...mapsOf(each), ...counters}));
    return {
      result: {...stored.result, ...(coverage && {coverage: coverage as TestResult['coverage']})},
      ms: stored.ms,
      report: stored.report ? (deserialize(Buffer.from(stored.report, 'base64')) as FileReport) : undefined,
    };
  }
}

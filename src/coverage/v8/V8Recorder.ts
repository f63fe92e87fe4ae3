import {relativePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {compareText} from '../../base/text';
import {describeScript} from './describeScript';
import type {ScriptTransform} from './describeScript';
import {RangeTally} from './RangeTally';
import type {FunctionRanges, V8Script} from './script';

interface ReportedFunction {
  functionName: string;
  isBlockCoverage: boolean;
  ranges: readonly {startOffset: number; endOffset: number; count: number}[];
}

/** The `v8Coverage` in a test file's result, which Jest sets when its `coverageProvider` is `v8`. */
type V8Coverage = readonly {
  codeTransformResult?: ScriptTransform | null;
  result: {url: string; functions: readonly ReportedFunction[]};
}[];

interface Recording {
  tally: RangeTally;
  transform?: ScriptTransform;
  /**
   * True when two of Jest's projects transformed the script differently, so that its offsets refer to different texts.
   */
  hasMixedTransforms?: boolean;
}

function toFunctionRanges(functions: readonly ReportedFunction[]): FunctionRanges[] {
  let previousOffsets: number[] | undefined;
  let rank = 0;
  return functions.map(({functionName, isBlockCoverage, ranges}) => {
    const offsets: number[] = [];
    for (const {startOffset, endOffset} of ranges) offsets.push(startOffset, endOffset);
    // V8 lists functions by their position, so those with the same start and end are neighbours.
    // V8 lists functions with the same start and end one after another. Their rank numbers them 0, 1, 2 and so on.
    const hasSameSpan =
      previousOffsets && previousOffsets[0] === offsets[0] && previousOffsets[1] === offsets[1];
    rank = hasSameSpan ? rank + 1 : 0;
    previousOffsets = offsets;
    const counts = ranges.map(range => range.count);
    return {name: functionName, isBlockCoverage, rank, times: 1, offsets, counts};
  });
}

function finishScript(file: string, {tally, transform, hasMixedTransforms}: Recording): V8Script {
  try {
    const {code, moveOffset} = describeScript(file, transform);
    if (hasMixedTransforms) return {code, ranges: null};
    const ranges = tally.total();
    if (moveOffset) {
      for (const fn of ranges.functions) fn.offsets = fn.offsets.map(moveOffset);
    }
    return {code, ranges};
  } catch {
    // The nulls make the merge use the coverage that Jest converted to Istanbul's format. If the script were left out,
    // the merge would miss this shard's hits.
    return {code: null, ranges: null};
  }
}

/**
 * Records one shard's raw V8 coverage for `V8Merger`. It neither changes Jest's objects nor keeps references to
 * them.
 */
export class V8Recorder {
  readonly #recordings = new Map<string, Recording>();

  /** This must be called before the run is complete, because Jest's merge then changes the ranges in place. */
  add(v8Coverage: V8Coverage): void {
    for (const {codeTransformResult, result} of v8Coverage) {
      const recording = getOrCreate(this.#recordings, result.url, (): Recording => ({
        tally: new RangeTally(),
      }));
      recording.tally.add({loads: 1, functions: toFunctionRanges(result.functions)});
      if (!codeTransformResult) continue;
      const {code, originalCode, sourceMapPath, wrapperLength} = codeTransformResult;
      recording.transform ??= {code, originalCode, sourceMapPath, wrapperLength};
      if (recording.transform.code !== code || recording.transform.wrapperLength !== wrapperLength) {
        recording.hasMixedTransforms = true;
      }
    }
  }

  /**
   * Returns the scripts by root-relative path, sorted. It reads the source maps from Jest's cache, and the text of the
   * scripts that have no source map there.
   */
  finish(rootDir: string): Map<string, V8Script> {
    const recordings = [...this.#recordings].sort(([a], [b]) => compareText(a, b));
    return new Map(
      recordings.map(([file, recording]) => [relativePath(rootDir, file), finishScript(file, recording)]),
    );
  }
}

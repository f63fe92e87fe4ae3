import {mergeScriptCovs} from '@bcoe/v8-coverage';
import type {FunctionCov} from '@bcoe/v8-coverage';
import {decodedMappings, TraceMap} from '@jridgewell/trace-mapping';
import V8ToIstanbul from 'v8-to-istanbul/lib/v8-to-istanbul';
import type {FileCoverage} from '../../model/coverage';
import {covSourceFromLayout} from './lineLayout';
import type {FunctionRanges, ScriptCode, ScriptRanges, SourceLayout} from './script';

/**
 * A valid source map may point a little beyond the end of its source. A line far beyond it is refused, because the
 * converter's time to look up a position grows with its line number.
 */
const MAX_LINES_BEYOND_END = 1000;

/**
 * Turns a function's summed ranges back into the reports that the V8 engine gives. Jest's merge only tidies the
 * ranges of a single report, but rebuilds those of several. So a sum of several reports is followed by a report without
 * hits, which makes the merge rebuild the ranges and changes no count.
 */
function reportsOf({name, isBlockCoverage, times, offsets, counts}: FunctionRanges): FunctionCov[] {
  const countsByReport = times > 1 ? [counts, counts.map(() => 0)] : [counts];
  return countsByReport.map(reportCounts => ({
    functionName: name,
    isBlockCoverage,
    ranges: reportCounts.map((count, i) => ({
      startOffset: offsets[2 * i] ?? 0,
      endOffset: offsets[2 * i + 1] ?? 0,
      count,
    })),
  }));
}

function mergeRanges({loads, functions}: ScriptRanges): FunctionCov[] {
  const scripts = [{scriptId: '', url: '', functions: functions.flatMap(reportsOf)}];
  // Jest's merge also treats a single script differently from several, so an empty one stands in for the other loads.
  if (loads > 1) scripts.push({scriptId: '', url: '', functions: []});
  return mergeScriptCovs(scripts)?.functions ?? [];
}

/** Builds a source map whose sources are named by their indexes, and checks that its lines fit those sources. */
function sourceMapOf(mappings: string, sources: SourceLayout[]): TraceMap {
  const map = new TraceMap({version: 3, names: [], sources: sources.map((_, i) => String(i)), mappings});
  for (const segments of decodedMappings(map)) {
    for (const [, sourceIndex = 0, line = 0] of segments) {
      const lineCount = sources[sourceIndex]?.lengths.length ?? 0;
      if (line > lineCount + MAX_LINES_BEYOND_END) {
        throw new Error('The source map does not fit its sources.');
      }
    }
  }
  return map;
}

/**
 * Merges a script's ranges and converts them to Istanbul's format as Jest does, but without reading any file. Returns
 * one coverage entry for each source. Throws if the ranges or the source map are invalid.
 */
export function convertScript(
  {wrapperLength, sources, generated}: ScriptCode,
  ranges: ScriptRanges,
): FileCoverage[] {
  // No file is read, so the indexes of the sources serve as their paths. The script gets the first source's path, '0'.
  const converter = new V8ToIstanbul<FileCoverage>('0', wrapperLength);
  converter.covSources = sources.map((source, i) => ({
    source: covSourceFromLayout(source, wrapperLength),
    // The source map refers to sources by index. Jest's converter fails to find a source whose name in the source map
    // differs from its path. Our counts must equal Jest's, so such a source gets a path that is not found here either.
    path: source.misnamed ? `misnamed ${i}` : String(i),
  }));
  if (generated) {
    converter.sourceTranspiled = covSourceFromLayout(generated, wrapperLength);
    converter.sourceMap = sourceMapOf(generated.mappings, sources);
  }
  converter.applyCoverage(mergeRanges(ranges));
  const entries = converter.toIstanbul();
  return converter.covSources.flatMap(({path}) => entries[path] ?? []);
}

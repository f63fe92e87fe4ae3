import {LEAST_UPPER_BOUND, originalPositionFor, TraceMap} from '@jridgewell/trace-mapping';
import type {SourceMapInput} from '@jridgewell/trace-mapping';
import {normalizePath, pathOfUrl, resolvePath} from '../../base/paths';
import {remember} from '../../base/records';
import type {Location} from '../../model/coverage';

export interface Start {
  path: string;
  line: number;
  column: number;
}

/** Gives where a location of generated code starts in its source, as Istanbul's remapping finds it. */
export function startFinder(path: string, sourceMap: object): (location: Location) => Start | undefined {
  const map = new TraceMap(sourceMap as SourceMapInput);
  const folder = normalizePath(`${path}/..`);
  const paths = new Map<string, string>();
  const lookUp = ({line, column}: Location['start'], shift = 0) => {
    if (!line || typeof column !== 'number' || column + shift < 0) return undefined;
    const needle = {line, column: column + shift};
    const found = originalPositionFor(map, needle);
    return found.source === null ? originalPositionFor(map, {...needle, bias: LEAST_UPPER_BOUND}) : found;
  };
  return ({start, end}) => {
    const found = lookUp(start);
    // Istanbul drops what does not end in the source that it starts in.
    if (!found || found.source === null || lookUp(end, -1)?.source !== found.source) return undefined;
    const {source, line, column} = found;
    return {path: remember(paths, source, () => resolvePath(folder, pathOfUrl(source))), line, column};
  };
}

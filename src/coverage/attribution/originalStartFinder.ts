import {LEAST_UPPER_BOUND, originalPositionFor, TraceMap} from '@jridgewell/trace-mapping';
import type {SourceMapInput} from '@jridgewell/trace-mapping';
import {normalizePath, pathOfUrl, resolvePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import type {Location} from '../../model/coverage';

interface OriginalStart {
  path: string;
  line: number;
  column: number;
}

export type FindOriginalStart = (generated: Location | undefined) => OriginalStart | undefined;

/**
 * Returns a function that finds where a location of generated code starts in its source, as Istanbul's remapping
 * does.
 */
export function originalStartFinder(generatedPath: string, sourceMap: object): FindOriginalStart {
  const map = new TraceMap(sourceMap as SourceMapInput);
  const generatedFolder = normalizePath(`${generatedPath}/..`);
  const pathsBySource = new Map<string, string>();

  // A location's end is one column past its last character, so it is looked up with a `columnShift` of -1.
  const originalPosition = ({line, column}: Location['start'], columnShift = 0) => {
    if (!line || typeof column !== 'number' || column + columnShift < 0) return undefined;
    const position = {line, column: column + columnShift};
    const atOrBefore = originalPositionFor(map, position);
    if (atOrBefore.source !== null) return atOrBefore;
    return originalPositionFor(map, {...position, bias: LEAST_UPPER_BOUND});
  };

  return generated => {
    if (!generated) return undefined;
    const start = originalPosition(generated.start);
    if (!start || start.source === null) return undefined;
    const {source, line, column} = start;
    // Istanbul drops a statement or function whose last character is not in the same source as its first.
    const lastCharacter = originalPosition(generated.end, -1);
    if (lastCharacter?.source !== source) return undefined;
    const path = getOrCreate(pathsBySource, source, () => resolvePath(generatedFolder, pathOfUrl(source)));
    return {path, line, column};
  };
}

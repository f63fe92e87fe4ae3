// This is a bundle of its own, because it needs a parser. It is loaded only for a version of a module that has no outline yet.
import {originalPositionFor, TraceMap} from '@jridgewell/trace-mapping';
import {basename, existsSync, readBytes} from '../../../io/realFs';
import type {Body} from '../../../reuse/functions/Outline';
import {outlineBodies, type Reading} from '../../../reuse/functions/outlineBodies';
import type {Transformed} from '../../internals/runtime';

/** Undefined for a module that has to count whole. It may throw. */
export function outline(
  path: string,
  {code = '', sourceMapPath}: Transformed,
  reading: Omit<Reading, 'placeOf'>,
): Body | undefined {
  const map =
    sourceMapPath && existsSync(sourceMapPath)
      ? new TraceMap(readBytes(sourceMapPath).toString())
      : undefined;
  // The stacks in its logs would name other files.
  if (map?.sources.some(source => basename(source ?? '') !== basename(path))) return undefined;
  return outlineBodies(code, {
    ...reading,
    placeOf(position) {
      const {line, column} = map ? originalPositionFor(map, position) : {line: null, column: null};
      return line === null ? '' : `${line}:${column + 1}`;
    },
  });
}

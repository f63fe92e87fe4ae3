// This is a bundle of its own, because it needs a parser. It is loaded only for a version of a module that has no outline yet.
import {originalPositionFor, TraceMap} from '@jridgewell/trace-mapping';
import {pathOfUrl} from '../../../base/paths';
import {dirname, existsSync, readBytes, resolve} from '../../../io/realFs';
import type {Body} from '../../../reuse/functions/Outline';
import {outlineBodies, type Reading} from '../../../reuse/functions/outlineBodies';
import type {Transformed} from '../../internals/runtime';

/** Undefined for a module that has to count whole. It may throw. */
export function outline(
  path: string,
  {code = '', originalCode = '', sourceMapPath}: Transformed,
  reading: Pick<Reading, 'isEsModule' | 'hashOf'>,
): Body | undefined {
  const map =
    sourceMapPath && existsSync(sourceMapPath)
      ? new TraceMap(readBytes(sourceMapPath).toString())
      : undefined;
  // The stacks in its logs would name other files.
  if (map?.sources.some(source => resolve(dirname(path), pathOfUrl(source ?? '')) !== path)) return undefined;
  return outlineBodies(code, {
    ...reading,
    sourceLines: originalCode.split('\n'),
    toSource(position) {
      const {line, column} = map ? originalPositionFor(map, position) : {line: null, column: null};
      return line === null ? undefined : {line, column};
    },
  });
}

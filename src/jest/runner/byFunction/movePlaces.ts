// Logs and warnings say where they came from, and those places have moved with the code.
import {normalizePath} from '../../../base/paths';
import {escapeRegExp} from '../../../base/text';
import {userFrames} from '../../../failures/stack';
import {basename} from '../../../io/realFs';
import type {LogEntry} from '../../../model/testFile';
import {matchedIn, type Pair} from '../../../reuse/functions/Outline';
import type {KeptRun} from '../ResultShelf';

const PLACE_IN_FRAME = /\d+:\d+(?=\)?$)/;

const lineOf = (place: string): string => place.replace(/:.*/, '');

/** The new place for each old `line:column`, and the new line for each old one. It is empty where there are several. */
function movesIn(pairs: readonly Pair[]): Map<string, string> {
  const moves = new Map<string, string>();
  const note = (before: string, after: string): unknown =>
    moves.set(before, (moves.get(before) ?? after) === after ? after : '');
  for (const [before, after] of matchedIn(pairs, 'calls')) {
    note(before, after);
    note(lineOf(before), lineOf(after));
  }
  return moves;
}

/** Changes the run's places in one module. Returns false, and leaves the run unfit for use, if one is not certain. */
export function movePlaces({result, report}: KeptRun, module: string, pairs: readonly Pair[]): boolean {
  const outputs = [...(report?.capture?.outputs.values() ?? [])];
  const logs: LogEntry[] = [...(result.console ?? []), ...outputs.flatMap(output => output.logs)];
  const warnings = report?.capture?.warnings ?? [];
  if (logs.length + warnings.length === 0) return true;
  const path = normalizePath(module);
  const moves = movesIn(pairs);
  let isCertain = true;
  const moved = (place: string): string => {
    const now = moves.get(place);
    isCertain &&= Boolean(now);
    return now ?? '';
  };
  const movedFrame = (line: string): string => {
    const [frame] = userFrames(line);
    if (frame?.point.path === path) return line.replace(PLACE_IN_FRAME, moved);
    // Code from `eval` has the place of that call in the middle of its frames.
    isCertain &&= !line.includes(`${module}:`);
    return line;
  };
  // A logger may put the place into the message.
  const placeInText = new RegExp(`${escapeRegExp(basename(module))}:\\d`);
  for (const log of logs) {
    isCertain &&= !placeInText.test(log.message);
    log.origin &&= log.origin.split('\n').map(movedFrame).join('\n');
  }
  for (const {location} of warnings) {
    if (location?.path === path) location.line = Number(moved(String(location.line)));
  }
  return isCertain;
}

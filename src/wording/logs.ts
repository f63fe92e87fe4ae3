import {plural} from '../base/text';
import type {Attachment, LogsAndAttachments} from '../model/testFile';
import {printableLine} from './plainText';

/** Says how much console output was dropped. It is undefined if all was kept. */
export function describeLogCut({logCharsCut, logCallsCut}: LogsAndAttachments): string | undefined {
  const cuts: string[] = [];
  if (logCharsCut) cuts.push(plural(logCharsCut, 'character'));
  if (logCallsCut) cuts.push(plural(logCallsCut, 'further log'));
  return cuts.length > 0 ? `${cuts.join(' and ')} cut` : undefined;
}

export const describeCallback = (beganIn: string): string =>
  `in a callback that began in '${printableLine(beganIn)}'`;

/** One text for each console call, and then a note if output was dropped. A text may have several lines. */
export function logLines(testOrFile: LogsAndAttachments): string[] {
  const lines = (testOrFile.logs ?? []).map(({type, message, beganIn, attempt}) => {
    const notes = [
      attempt && `attempt ${attempt}`,
      beganIn !== undefined && describeCallback(beganIn),
    ].filter(Boolean);
    return `console.${type}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}: ${message}`;
  });
  const cut = describeLogCut(testOrFile);
  return cut ? [...lines, `… ${cut}`] : lines;
}

export function describeAttachment({name, contentType, bytes, problem}: Attachment): string {
  const details = problem ?? `${contentType}, ${plural(bytes, 'byte')}`;
  return printableLine(`${name} (${details})`);
}

import {plural} from '../base/text';
import type {Attachment, LogsAndAttachments} from '../model/testFile';
import {printableLine} from './plainText';

/** Undefined if no console output was dropped. */
export function describeLogCut({logCharsCut, logCallsCut}: LogsAndAttachments): string | undefined {
  const cuts = [
    ...(logCharsCut ? [plural(logCharsCut, 'character')] : []),
    ...(logCallsCut ? [plural(logCallsCut, 'further log')] : []),
  ];
  return cuts.length > 0 ? `${cuts.join(' and ')} cut` : undefined;
}

export function logLines(owner: LogsAndAttachments): string[] {
  const lines = (owner.logs ?? []).map(({type, message}) => `console.${type}: ${message}`);
  const cut = describeLogCut(owner);
  return cut ? [...lines, `… ${cut}`] : lines;
}

export const describeAttachment = ({name, contentType, bytes, problem}: Attachment): string =>
  printableLine(`${name} (${problem ?? `${contentType}, ${plural(bytes, 'byte')}`})`);

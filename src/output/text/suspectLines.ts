import type {Report} from '../../report/Report';
import {
  describeBase,
  describeSuspect,
  EDITED_TEST_FILE,
  suspectLabel,
  TOP_SUSPECTS,
} from '../../wording/describeSuspects';
import {printableLine} from '../../wording/plainText';
import {limitedList, type Style} from './layout';

export function suspectLines({suspicion}: Report, style: Style): string[] {
  if (!suspicion) return [];
  const topLines = suspicion.suspects.slice(0, TOP_SUSPECTS).map(suspect => {
    const label = printableLine(suspectLabel({...suspect, path: style.path(suspect.path)}));
    return `- ${style.yellow(label)}: ${describeSuspect(suspect, suspicion)}`;
  });
  const editedLines = limitedList(
    suspicion.editedTestPaths,
    TOP_SUSPECTS,
    path => `- ${printableLine(style.path(path))}: ${EDITED_TEST_FILE}`,
  );
  return [`${describeBase(suspicion, printableLine)}:`, ...topLines, ...editedLines];
}

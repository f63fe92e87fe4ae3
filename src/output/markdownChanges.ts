// The sections of the Markdown report that answer "did my change do this?".
import {plural} from '../base/text';
import type {Report} from '../report/Report';
import {
  COVERAGE_CHANGE_COLUMNS,
  coverageChangeCells,
  hasUneditedLoss,
  NOT_EDITED_EXPLANATION,
} from '../wording/describeCoverageChanges';
import {shortCommit} from '../wording/describeHistory';
import {
  describeBase,
  describeSuspect,
  EDITED_TEST_FILE,
  suspectLabel,
  TOP_SUSPECTS,
} from '../wording/describeSuspects';
import {codeCell, inlineCode, list, table, titled} from '../wording/markdown';

const MAX_TABLE_ROWS = 20;

export function suspectsBlock({suspicion}: Report): string {
  if (!suspicion) return '';
  const topItems = suspicion.suspects
    .slice(0, TOP_SUSPECTS)
    .map(suspect => `${inlineCode(suspectLabel(suspect))}: ${describeSuspect(suspect, suspicion)}`);
  const editedItems = suspicion.editedTestPaths.map(path => `${inlineCode(path)}: ${EDITED_TEST_FILE}`);
  const items = list([...topItems, ...editedItems], item => item);
  return titled('Suspects', `${describeBase(suspicion, inlineCode)}:\n\n${items}`);
}

export function coverageChangesBlock({history}: Report): string {
  if (!history?.coverageChanges?.files.length) return '';
  const {commit, files} = history.coverageChanges;
  const shown = files.slice(0, MAX_TABLE_ROWS);
  const rows = shown.map(file => [codeCell(file.path), ...coverageChangeCells(file)]);
  const paragraphs = [
    table(['File', ...COVERAGE_CHANGE_COLUMNS], ['--', '--:', '--:', '--:', '--:', '--'], rows),
  ];
  if (files.length > shown.length) {
    paragraphs.push(`… and ${plural(files.length - shown.length, 'more file')}.`);
  }
  if (hasUneditedLoss(shown)) paragraphs.push(NOT_EDITED_EXPLANATION);
  return titled(`Coverage against ${inlineCode(shortCommit(commit))}`, paragraphs.join('\n\n'));
}

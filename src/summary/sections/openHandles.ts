import {groupBy, unique} from '../../base/records';
import {compareText, formatCount, plural} from '../../base/text';
import type {OpenHandle} from '../../model/openHandles';
import {pathSpan, text, type Text} from '../../wording/text';
import {EVERY_OUTPUT, foldedList, startOf, testSpan, type SectionBuilder} from '../sectionParts';
import type {Item} from '../Summary';

const IN_VIEW = 5;

/** One line of code may get another port each time. */
function causeOf({kind, description, location}: OpenHandle): string {
  const hasPort = location && (kind === 'server' || kind === 'socket');
  return JSON.stringify([hasPort ? kind : description, location?.path, location?.line]);
}

function whoOpened({file, project, test}: OpenHandle): Text {
  if (file === undefined) return ['an unknown test file'];
  const span = pathSpan({path: file, project});
  return text`${span}${test && text` ${{...testSpan(span, test), followsItsFile: true}}`}`;
}

const lineOf = (handle: OpenHandle): Text => text`${whoOpened(handle)}: ${handle.description}`;

function itemOf(handles: [OpenHandle, ...OpenHandle[]]): Item {
  const [{kind, description, location}] = handles;
  const place = location && text`, ${kind === 'timer' ? 'at' : 'opened at'} ${pathSpan(location)}`;
  const files = unique(handles.map(({project, file}) => `${project} ${file}`)).length;
  const count = `${formatCount(handles.length)} like this, in ${plural(files, 'test file')}`;
  return {
    subject: whoOpened(handles[0]),
    remark: text`${description}${place}${handles.length > 1 ? ` (${count})` : undefined}`,
    folded: handles.length > 1 ? [foldedList('All of them', handles, lineOf)] : undefined,
  };
}

/** The brief summary has them too, because they are why Jest does not exit. */
export const openHandles: SectionBuilder = ({run}) => {
  if (!run.openHandles) return undefined;
  const handles = run.openHandles.found.toSorted((a, b) => compareText(a.file ?? '', b.file ?? ''));
  const causes = [...groupBy(handles, causeOf).values()].sort((a, b) => b.length - a.length);
  return {
    topic: 'tests',
    title: text`Open handles`,
    shownIn: EVERY_OUTPUT,
    inView: IN_VIEW,
    ...startOf(causes, itemOf),
  };
};

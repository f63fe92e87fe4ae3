import {describeObsoleteSnapshots} from '../../report/verdict';
import {text} from '../../wording/text';
import {EVERY_OUTPUT, listOf, type SectionBuilder} from '../sectionParts';

export const obsoleteSnapshots: SectionBuilder = ({run}) => ({
  topic: 'tests',
  title: text`Obsolete snapshots`,
  shownIn: run.snapshotsFailed ? EVERY_OUTPUT : undefined,
  ...listOf(describeObsoleteSnapshots(run), subject => ({subject})),
});

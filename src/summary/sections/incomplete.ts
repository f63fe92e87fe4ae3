import {text} from '../../wording/text';
import {EVERY_OUTPUT, listOf, type SectionBuilder} from '../sectionParts';

export const incomplete: SectionBuilder = ({run}) => ({
  topic: 'notices',
  title: text`This report is incomplete`,
  itemLabel: 'Incomplete',
  shownIn: EVERY_OUTPUT,
  ...listOf(run.incomplete, reason => ({subject: [reason]})),
  inView: run.incomplete.length,
});

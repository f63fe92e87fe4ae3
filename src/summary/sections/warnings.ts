import {text} from '../../wording/text';
import {EVERY_OUTPUT, listOf, type SectionBuilder} from '../sectionParts';

export const warnings: SectionBuilder = ({run}) => ({
  topic: 'notices',
  title: text`Warnings`,
  itemLabel: 'Warning',
  shownIn: EVERY_OUTPUT,
  ...listOf(run.warnings, warning => ({subject: [warning]})),
});

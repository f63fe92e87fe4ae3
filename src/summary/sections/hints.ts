import {text} from '../../wording/text';
import {listOf, type SectionBuilder} from '../sectionParts';

export const hints: SectionBuilder = report => ({
  topic: 'speed',
  title: text`Hints`,
  itemLabel: 'Hint',
  shownIn: report.success ? ['full', 'page'] : ['page'],
  inView: report.hints.length,
  ...listOf(report.hints, subject => ({subject})),
});

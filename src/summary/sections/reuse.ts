import {sumOf} from '../../base/numbers';
import {groupBy} from '../../base/records';
import {formatCount, plural} from '../../base/text';
import {reuseAuditOf, type ReuseAudit} from '../../report/reuseAudit';
import {formatDuration} from '../../wording/format';
import {pathSpan, text, type Text} from '../../wording/text';
import {EVERY_OUTPUT, listOf, type SectionBuilder} from '../sectionParts';

const MISSED =
  'reuse would have missed this failure, so its earlier passes no longer count. If it depends on the clock or on chance, mark it @no-reuse';

function auditLine({checked, missed}: ReuseAudit): Text {
  const outcome = missed.length > 0 ? `${formatCount(missed.length)} failed` : 'none failed';
  const found =
    checked > 0
      ? `${plural(checked, 'test file')} that could have been reused, and ${outcome}`
      : '0 test files, as none could have been reused';
  return text`Reuse is off: checked ${found}`;
}

/** Under the runner, every output says how much of the run was real. The page also lists why the other files ran. */
export const reuse: SectionBuilder = ({run: {files}, counts}) => {
  const ran = files.filter(file => file.whyRan);
  if (ran.length + counts.reusedSuites === 0) return undefined;
  const [commonest] = [...groupBy(ran, file => file.whyRan)].sort(([, a], [, b]) => b.length - a.length);
  const savedMs = sumOf(files, file => file.reused?.ms);
  const detail =
    counts.reusedSuites > 0
      ? `, which took ${formatDuration(savedMs)} when ${counts.reusedSuites === 1 ? 'it' : 'they'} ran`
      : `. For ${commonest?.[1].length === files.length ? 'each' : `${formatCount(commonest?.[1].length ?? 0)} of them`}: ${commonest?.[0]}`;
  const audit = reuseAuditOf(files);
  const reusedLine = text`Reused: ${formatCount(counts.reusedSuites)} of ${plural(files.length, 'test file')}${detail}`;
  return [
    {
      topic: 'notices',
      title: text`Reused`,
      shownIn: EVERY_OUTPUT,
      line: audit && counts.reusedSuites === 0 ? auditLine(audit) : reusedLine,
    },
    {
      topic: 'notices',
      title: text`Failures that reuse would have missed`,
      itemLabel: 'Reuse',
      shownIn: EVERY_OUTPUT,
      ...listOf(audit?.missed ?? [], file => ({subject: [pathSpan(file)], remark: [MISSED]})),
    },
    {
      topic: 'tests',
      title: text`Why test files ran`,
      shownIn: ['page'],
      ...listOf(ran, file => ({subject: [pathSpan(file)], remark: [file.whyRan ?? '']})),
    },
  ];
};

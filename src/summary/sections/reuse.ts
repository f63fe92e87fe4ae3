import {sumOf} from '../../base/numbers';
import {groupBy, unique} from '../../base/records';
import {formatCount, plural} from '../../base/text';
import type {TestFile} from '../../model/testFile';
import {fileMs} from '../../model/time';
import {reuseAuditOf, type ReuseAudit} from '../../report/reuseAudit';
import {formatDuration} from '../../wording/format';
import {commandSpan, pathSpan, text, type Text} from '../../wording/text';
import {EVERY_OUTPUT, foldedList, listOf, type SectionBuilder} from '../sectionParts';
import type {Item} from '../Summary';

const MAX_REASONS = 3;

type Setting = keyof NonNullable<TestFile['reuseRemedy']>;

/** When each setting is safe. */
const CONDITIONS: Record<Setting, string> = {
  ignoreEnv: 'that makes no difference to any test',
  trustAddOns: 'its native code only computes',
};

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

function remedyFor(files: TestFile[]): Text | undefined {
  const [remedy] = Object.entries(CONDITIONS).flatMap(([setting, condition]) => {
    const names = unique(files.flatMap(file => file.reuseRemedy?.[setting as Setting] ?? []));
    const line = `reuse: {${setting}: [${names.map(name => `'${name.replace(/['\\]/g, '\\$&')}'`).join(', ')}]}`;
    return names.length > 0 ? [text`. If ${condition}, set ${commandSpan(line)}`] : [];
  });
  return remedy;
}

/** The files that ran for one reason. */
type Group = [TestFile, ...TestFile[]];

const reasonOf = (files: Group): Text => text`${files[0].whyRan}${remedyFor(files)}`;

/** The last line also counts the files of all other reasons. */
function mainReasons(groups: Group[]): Item[] {
  const shown = groups.slice(0, MAX_REASONS);
  const others = sumOf(groups.slice(MAX_REASONS), files => files.length);
  return shown.map(files => {
    const rest =
      files === shown.at(-1) && others > 0 ? ` (and ${formatCount(others)} for other reasons)` : '';
    return {subject: text`${plural(files.length, 'file')}${rest}`, remark: reasonOf(files)};
  });
}

function costOfNeverReused(files: TestFile[]): Text | undefined {
  const never = files.filter(file => file.isNeverReused);
  if (never.length === 0) return undefined;
  return text`${plural(never.length, 'test file')} can never be reused, and took ${formatDuration(sumOf(never, fileMs))} in this run.`;
}

/** Under the runner, every output says how much of the run was real, and why. The page lists all files by their reasons. */
export const reuse: SectionBuilder = ({run: {files}, counts: {reusedSuites}}) => {
  const ran = files.filter(file => file.whyRan);
  if (ran.length + reusedSuites === 0) return undefined;
  const groups = [...groupBy(ran, file => file.whyRan).values()].sort((a, b) => b.length - a.length);
  const audit = reuseAuditOf(files);
  const isAudit = audit !== undefined && reusedSuites === 0;
  const reasonOfAll = groups[0]?.length === files.length ? reasonOf(groups[0]) : undefined;
  const savedMs = formatDuration(sumOf(files, file => file.reused?.ms));
  const detail =
    reusedSuites > 0
      ? `, which took ${savedMs} when ${reusedSuites === 1 ? 'it' : 'they'} ran`
      : reasonOfAll && text`. For each: ${reasonOfAll}`;
  const reusedLine = text`Reused: ${formatCount(reusedSuites)} of ${plural(files.length, 'test file')}${detail}`;
  const reasons = isAudit || reasonOfAll ? [] : mainReasons(groups);
  return [
    {
      topic: 'notices',
      title: text`Reused`,
      shownIn: EVERY_OUTPUT,
      line: isAudit ? auditLine(audit) : reusedLine,
    },
    {
      topic: 'notices',
      title: text`Why test files ran`,
      itemLabel: 'Ran',
      shownIn: ['full', 'markdown'],
      ...listOf(reasons, item => item),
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
      lead: costOfNeverReused(files),
      ...listOf(groups, group => ({
        subject: reasonOf(group),
        figure: formatDuration(sumOf(group, fileMs)),
        folded: [foldedList(plural(group.length, 'test file'), group, file => [pathSpan(file)])],
      })),
    },
  ];
};

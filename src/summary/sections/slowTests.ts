import {startOf, testSpan, type SectionBuilder} from '../sectionParts';

/** The labels and the plain milliseconds are fixed, because scripts look for them. */
export const slowTests: SectionBuilder = ({
  averageMs,
  slowTests: tests,
  slowThresholdMs,
  slowCount,
  counts,
}) => {
  const noneSlow = `No tests exceeded the slow threshold of ${slowThresholdMs}ms.`;
  const reasonForNone = averageMs === undefined && counts.reusedSuites === 0 ? 'No tests ran.' : noneSlow;
  const scope = counts.reusedSuites > 0 ? ' (without reused files)' : '';
  return {
    topic: 'speed',
    title: [`Slowest tests (threshold: ${slowThresholdMs}ms)`],
    ...(tests.length === 0 && {shownIn: ['full'], line: [reasonForNone]}),
    ...startOf(
      tests,
      ({file, test}) => ({
        subject: [testSpan(file, test)],
        figure: `${Math.round(test.durationMs ?? 0)}ms${file.reused ? ', reused' : ''}`,
        amount: test.durationMs ?? 0,
      }),
      slowCount,
    ),
    note:
      averageMs === undefined
        ? undefined
        : [`Average Test Execution Time: ${Math.round(averageMs)}ms${scope}`],
  };
};

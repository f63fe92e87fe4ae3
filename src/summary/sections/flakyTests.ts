import {diagnoseCommand} from '../../failures/rerunCommand';
import {cutEnd, plainText} from '../../wording/plainText';
import {commandSpan, text} from '../../wording/text';
import {EVERY_OUTPUT, startOf, testSpan, type SectionBuilder} from '../sectionParts';

const MAX_ERROR_CHARS = 200;

export const flakyTests: SectionBuilder = report => ({
  topic: 'tests',
  title: text`Flaky tests`,
  // Under `failOnFlaky` these tests are why the run has failed.
  shownIn: report.gates.some(gate => gate.kind === 'flaky') ? EVERY_OUTPUT : undefined,
  ...startOf(report.flakyTests, ({file, test}) => {
    const [earlierError] = plainText(test.retryErrors?.[0] ?? '').split('\n', 1);
    return {
      subject: [testSpan(file, test)],
      remark: [`passed on attempt ${test.attempts}`],
      quote: earlierError ? [{text: cutEnd(earlierError, MAX_ERROR_CHARS)}] : undefined,
    };
  }),
  note: text`Diagnose: ${commandSpan(diagnoseCommand(report.flakyTests, report.run))}`,
});

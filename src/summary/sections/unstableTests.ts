import {formatCount, plural} from '../../base/text';
import {diagnoseCommand} from '../../failures/rerunCommand';
import {RESULT_LETTERS} from '../../history/RunHistory';
import {commandSpan, text} from '../../wording/text';
import {startOf, testSpan, type SectionBuilder} from '../sectionParts';

/** Those that failed most often come first, as they are the ones to fix first. */
export const unstableTests: SectionBuilder = ({run, history}) => {
  if (!history) return undefined;
  const unstable = [];
  for (const file of run.files) {
    for (const test of file.tests) {
      const past = history.byTestOrFile.get(test);
      if (!past?.unstable) continue;
      const retries = past.strip.split(RESULT_LETTERS.flaky).length - 1;
      unstable.push({file, test, runs: past.runs, failures: past.failures, retries});
    }
  }
  unstable.sort((a, b) => b.failures + b.retries - (a.failures + a.retries));
  return {
    topic: 'tests',
    title: text`Unstable tests`,
    shownIn: ['page'],
    ...startOf(unstable, ({file, test, failures, retries, runs}) => ({
      subject: [testSpan(file, test)],
      figure: `${[failures > 0 && `failed ${formatCount(failures)}`, retries > 0 && `retried ${formatCount(retries)}`].filter(Boolean).join(', ')} of ${plural(runs, 'run')}`,
      amount: failures + retries,
    })),
    note: text`Diagnose: ${commandSpan(diagnoseCommand(unstable, run))}`,
  };
};

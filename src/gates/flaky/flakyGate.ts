import {plural} from '../../base/text';
import {neededRetry, isInQuarantine} from '../../model/testFile';
import type {Options} from '../../options/table';
import type {PlannedGate} from '../plannedGate';

const NAME = 'check for flaky tests';

export function flakyGate({failOnFlaky}: Pick<Options, 'failOnFlaky'>): PlannedGate | undefined {
  if (!failOnFlaky) return undefined;
  return {
    name: NAME,
    isAboutTests: true,
    evaluate({run}) {
      const flakyTests = run.files.flatMap(file => file.tests.filter(neededRetry));
      const flakyCount = flakyTests.filter(test => !isInQuarantine(test)).length;
      const status = flakyCount > 0 ? 'failed' : 'passed';
      const text =
        flakyCount > 0
          ? `${plural(flakyCount, 'test')} passed only on a retry, and failOnFlaky is on`
          : `No test ${flakyTests.length > 0 ? 'outside the quarantine ' : ''}needed a retry`;
      return Promise.resolve({kind: 'flaky', name: NAME, status, findings: [{status, text: [text]}]});
    },
  };
}

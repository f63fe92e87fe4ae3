import {pathBelow} from '../../base/paths';
import {plural} from '../../base/text';
import {RESULT_LETTERS} from '../../history/RunHistory';
import type {TestCase} from '../../model/testFile';
import type {Report} from '../../report/Report';
import {describeTerms} from '../../wording/format';
import {nameSpan, pathSpan, text} from '../../wording/text';
import {gistOf} from '../describeFailure';
import {EVERY_OUTPUT, isWholeRun, listOf, startOf, testSpan, type SectionBuilder} from '../sectionParts';
import type {Item} from '../Summary';

const PASSES_TO_LEAVE = 10;

export const quarantinedFailures: SectionBuilder = ({quarantined}) => ({
  topic: 'tests',
  title: text`Quarantined failures`,
  shownIn: EVERY_OUTPUT,
  ...startOf(quarantined, failure => {
    const test = failure.test as TestCase;
    return {
      subject: [testSpan(failure.file, test)],
      remark: test.quarantine && [describeTerms(test.quarantine)],
      quote: [{text: gistOf(failure)}],
    };
  }),
});

function passesInARow(strip = ''): number {
  const results = [...strip].filter(letter => letter !== RESULT_LETTERS.notRun);
  return results.length - 1 - results.findLastIndex(letter => letter !== RESULT_LETTERS.passed);
}

/** What a listed test's owner should know, if anything. */
function noticeFor(test: TestCase, {history, counts}: Report): string | undefined {
  if (test.quarantine?.hasEnded) return `its quarantine has ended (${describeTerms(test.quarantine)})`;
  if (test.status === 'failed') {
    const notice = 'its error may come from a beforeAll or another test, so it is not set aside';
    const advice = "With 'jest-debrief/setup' in setupFilesAfterEnv, a test's own errors can be told apart";
    return test.quarantine?.setupFileMayHelp ? `${notice}. ${advice}` : notice;
  }
  const passes = passesInARow(history?.byTestOrFile.get(test)?.strip);
  // The test may fail only after a file that was reused.
  return passes >= PASSES_TO_LEAVE && counts.reusedSuites === 0
    ? `passed ${plural(passes, 'run')} in a row, so its entry can go`
    : undefined;
}

/** Packages may share a quarantine file. Tells whether the run can judge an entry for this path. */
function isWithinRun(path: string, {files, packages, origin}: Report['run']): boolean {
  // With the repository's root as the run's, the paths have their packages' folders.
  if (packages && !origin.folder) return packages.some(({folder}) => !folder || pathBelow(folder, path));
  return !path.startsWith('../') || files.some(file => file.path.startsWith('../'));
}

/** Entries that match no test, except in files that failed to run. */
function unmatchedEntries(report: Report): Item[] {
  const {files, quarantineEntries = []} = report.run;
  if (!isWholeRun(report)) return [];
  const brokenPaths = new Set(files.filter(file => file.error !== undefined).map(file => file.path));
  return quarantineEntries
    .filter(({hasMatched, file}) => !hasMatched && !brokenPaths.has(file) && isWithinRun(file, report.run))
    .map(({file, name, project}) => ({
      subject: text`the entry ${nameSpan(JSON.stringify(name))} matches no test in ${pathSpan({path: file, project})}`,
    }));
}

/** One of the tests that share a name may be broken, and not flaky. */
function entriesForSeveralTests({run}: Report): Item[] {
  return (run.quarantineEntries ?? []).flatMap(({file, name, project, coveredTests}) =>
    coveredTests
      ? {
          subject: text`the entry ${nameSpan(JSON.stringify(name))} covers ${plural(coveredTests, 'test')} in ${pathSpan({path: file, project})}`,
          remark: ['give each a name of its own'],
        }
      : [],
  );
}

/** The brief summary has only the notices that say why a listed test fails the run, or that a failure may be hidden. */
export const quarantineNotices: SectionBuilder = report => {
  if (!report.run.quarantineEntries?.length) return undefined;
  const ofFailures: Item[] = [];
  const others: Item[] = [];
  for (const file of report.run.files) {
    for (const test of file.tests) {
      const notice = test.quarantine && noticeFor(test, report);
      if (notice) {
        (test.status === 'failed' ? ofFailures : others).push({
          subject: [testSpan(file, test)],
          remark: [notice],
        });
      }
    }
  }
  const common = {topic: 'notices', itemLabel: 'Quarantine'} as const;
  return [
    {
      ...common,
      title: text`Failures that the quarantine does not cover`,
      shownIn: EVERY_OUTPUT,
      ...listOf(ofFailures, item => item),
    },
    {
      ...common,
      title: text`Quarantine entries that cover several tests`,
      shownIn: EVERY_OUTPUT,
      ...listOf(entriesForSeveralTests(report), item => item),
    },
    {
      ...common,
      title: text`Quarantine entries to check`,
      ...listOf([...others, ...unmatchedEntries(report)], item => item),
    },
  ];
};

import {cached} from '../base/records';
import type {Report} from '../report/Report';
import {coverageFiguresOf} from './coverageFigures';
import {failuresOf} from './failures';
import type * as FeatureSections from './featureSections';
import {headlineOf} from './headline';
import type {SectionBuilder} from './sectionParts';
import {consoleWarnings} from './sections/consoleWarnings';
import {flakyTests} from './sections/flakyTests';
import {flakyGate, gates, openHandlesGate} from './sections/gates';
import {hints} from './sections/hints';
import {incomplete} from './sections/incomplete';
import {obsoleteSnapshots} from './sections/obsoleteSnapshots';
import {slowFiles} from './sections/slowFiles';
import {slowTests} from './sections/slowTests';
import type * as Suspects from './sections/suspects';
import {timeSplit} from './sections/timeSplit';
import {warnings} from './sections/warnings';
import type {Summary} from './Summary';

/** The sections of one topic appear in this order. */
const sectionsWith = (
  features: Partial<typeof FeatureSections & typeof Suspects>,
): Record<string, SectionBuilder | undefined> => ({
  warnings,
  incomplete,
  packages: features.packages,
  quarantineNotices: features.quarantineNotices,
  reuse: features.reuse,
  suspects: features.suspects,
  coverageChanges: features.coverageChanges,
  gates,
  quarantinedFailures: features.quarantinedFailures,
  flakyTests,
  flakyGate,
  unstableTests: features.unstableTests,
  openHandles: features.openHandles,
  openHandlesGate,
  obsoleteSnapshots,
  consoleWarnings,
  slowTests,
  slowerThanUsual: features.slowerThanUsual,
  timeSplit,
  slowFiles,
  shardTimes: features.shardTimes,
  slowImports: features.slowImports,
  hints,
});

function needsFeatureSections({history, slowImports, quarantined, run}: Report): boolean {
  const isUnderRunner = run.files.some(file => file.reused ?? file.whyRan);
  const lists = [quarantined, run.quarantineEntries, run.openHandles?.found, run.parts, slowImports];
  return history !== undefined || isUnderRunner || lists.some(list => list?.length);
}

/** Several outputs ask for the summary of one report, so it is kept. */
export const summarize = cached(async (report: Report): Promise<Summary> => {
  const builders = sectionsWith({
    ...(needsFeatureSections(report) && (await import('./featureSections'))),
    ...(report.failures.length > 0 && (await import('./sections/suspects'))),
  });
  return {
    headline: headlineOf(report),
    coverage: coverageFiguresOf(report),
    runErrors: report.run.errors,
    failures: failuresOf(report),
    sections: Object.entries(builders).flatMap(([id, build]) =>
      [build?.(report) ?? []]
        .flat()
        .map(section => ({id, items: [], count: 0, ...section}))
        .filter(section => section.count > 0 || section.line),
    ),
  };
});

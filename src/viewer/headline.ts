import type {Gate} from '../gates/Gate';
import type {CoverageChanges} from '../history/RunHistory';
import type {CoverageSummary} from '../model/coverage';
import type {Origin} from '../model/run';
import type {RunTime} from '../model/time';
import type {Report, Verdict} from '../report/Report';
import type {Counts} from '../report/statistics';
import {obsoleteSnapshots} from '../report/verdict';
import type {Suspicion} from '../suspects/Suspicion';
import {describeCoverageChange, describeHistoryChanges} from '../wording/describeHistory';

const MAX_CHANGED_FILES = 100;

/** What the top of the page shows, with or without scripts. */
export interface Headline extends Verdict {
  title: string;
  noTestsRan: boolean;
  counts: Counts;
  startTime: number;
  endTime: number;
  origin: Origin;
  filter?: string;
  seed?: number;
  time: RunTime;
  hints: string[];
  /** Sentences about what has changed since earlier runs. */
  news: string[];
  incomplete: string[];
  warnings: string[];
  errors: string[];
  obsoleteSnapshots: string[];
  coverage?: CoverageSummary;
  approximateBranches: boolean;
  gates: Pick<Gate, 'name' | 'status' | 'findings'>[];
  suspicion?: Suspicion;
  /** Has only the first files. `fileCount` counts them all. */
  coverageChanges?: CoverageChanges & {fileCount: number};
}

function firstCoverageChanges(changes?: CoverageChanges): Headline['coverageChanges'] {
  if (!changes?.files.length) return undefined;
  return {...changes, files: changes.files.slice(0, MAX_CHANGED_FILES), fileCount: changes.files.length};
}

export function headlineOf(report: Report): Headline {
  const {run, coverage, gates, history} = report;
  const testChanges = history && describeHistoryChanges(history);
  const coverageChange = describeCoverageChange(coverage?.total, history)?.replace('Since', 'Coverage since');
  return {
    title: report.title,
    success: report.success,
    reasons: report.reasons,
    counts: report.counts,
    startTime: run.startTime,
    endTime: run.endTime,
    origin: run.origin,
    filter: run.filter,
    incomplete: run.incomplete,
    warnings: run.warnings,
    errors: run.errors,
    noTestsRan: report.noTestsRan,
    seed: run.seed,
    news: [testChanges, coverageChange].flatMap(sentence => sentence || []),
    time: report.time,
    hints: report.hints,
    obsoleteSnapshots: obsoleteSnapshots(run),
    coverage: coverage?.files.size ? coverage.total : undefined,
    approximateBranches: run.coverage?.approximateBranches ?? false,
    gates: gates.map(({name, status, findings}) => ({name, status, findings})),
    suspicion: report.suspicion,
    coverageChanges: firstCoverageChanges(history?.coverageChanges),
  };
}

/** A successful run in which no test ran gets its own label, because "Passed" would mislead. */
export function describeVerdict({success, noTestsRan}: Headline): {
  status: string;
  symbol: string;
  label: string;
} {
  if (!success) return {status: 'failed', symbol: '✕', label: 'Failed'};
  if (noTestsRan) return {status: 'no-tests', symbol: '○', label: 'No tests ran'};
  return {status: 'passed', symbol: '✓', label: 'Passed'};
}

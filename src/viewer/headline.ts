import type {CoverageSummary} from '../model/coverage';
import type {Gate, Report, Verdict} from '../model/report';
import type {Origin} from '../model/run';
import type {Counts} from '../model/statistics';
import type {RunTime} from '../model/time';
import {obsoleteSnapshots} from '../model/verdict';
import {describeChangesSince, describeCoverageMove} from '../wording/describeHistory';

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
  /** What the history says, in sentences. */
  news: string[];
  incomplete: string[];
  warnings: string[];
  errors: string[];
  obsoleteSnapshots: string[];
  coverage?: CoverageSummary;
  approximateBranches: boolean;
  gates: Pick<Gate, 'name' | 'status' | 'findings'>[];
}

export function headlineOf({
  title,
  success,
  reasons,
  noTestsRan,
  counts,
  run,
  coverage,
  gates,
  time,
  hints,
  history,
}: Report): Headline {
  const {startTime, endTime, origin, filter, incomplete, warnings, errors} = run;
  return {
    ...{title, success, reasons, counts, startTime, endTime, origin, filter, incomplete, warnings, errors},
    noTestsRan,
    seed: run.seed,
    news: [
      history && describeChangesSince(history),
      describeCoverageMove(coverage?.total, history)?.replace('Since', 'Coverage since'),
    ].flatMap(text => text || []),
    time,
    hints,
    obsoleteSnapshots: obsoleteSnapshots(run),
    coverage: coverage?.files.size ? coverage.total : undefined,
    approximateBranches: run.coverage?.approximateBranches ?? false,
    gates: gates.map(({name, status, findings}) => ({name, status, findings})),
  };
}

/** A run in which no test ran has not failed, but "Passed" would say more than is known. */
export function describeVerdict({success, noTestsRan}: Headline): {
  status: string;
  symbol: string;
  label: string;
} {
  if (!success) return {status: 'failed', symbol: '✕', label: 'Failed'};
  if (noTestsRan) return {status: 'no-tests', symbol: '○', label: 'No tests ran'};
  return {status: 'passed', symbol: '✓', label: 'Passed'};
}

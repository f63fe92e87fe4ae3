import type {FileStatistics} from '../../model/Counts';
import type {CoverageSummaries} from '../../model/coverage';
import type {Summary} from '../../summary/Summary';
import {printableLine} from '../../wording/plainText';
import {CoverageTotals} from '../components/CoverageTotals';
import {SummaryView} from '../components/SummaryView';
import {StaticCoverage} from './StaticCoverage';
import {StaticTests} from './StaticTests';

// There is no other view here that has the rest of a message.
const MAX_MESSAGE_LINES = 100;

interface Props {
  summary: Summary;
  byFile: FileStatistics[];
  coverage?: CoverageSummaries;
}

/** The report as static markup. It stays readable where scripts and styles are blocked. */
export function StaticReport({summary, byFile, coverage}: Props) {
  const {total, approximateBranches = false} = summary.coverage ?? {};
  return (
    <div id="static">
      <header class="top">
        <h1>{printableLine(summary.headline.title)}</h1>
      </header>
      <main class="page">
        <SummaryView
          summary={summary}
          maxMessageLines={MAX_MESSAGE_LINES}
          figures={total && <CoverageTotals summary={total} approximateBranches={approximateBranches} />}
        />
        <StaticTests byFile={byFile} testCount={summary.headline.counts.tests} />
        {coverage && total && (
          <StaticCoverage coverage={coverage} approximateBranches={approximateBranches} />
        )}
        <p class="left-out">
          This is the report without scripts. Search, console output, charts and source code need them: open
          the file where scripts may run.
        </p>
      </main>
    </div>
  );
}

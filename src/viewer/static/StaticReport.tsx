import type {FailureGroup} from '../../failures/groupFailures';
import type {Report} from '../../report/Report';
import {printableLine} from '../../wording/plainText';
import {CoverageChangesTable} from '../components/CoverageChangesTable';
import {CoverageTotals} from '../components/CoverageTotals';
import {GateList} from '../components/GateList';
import {Notices} from '../components/Notices';
import {Suspects} from '../components/Suspects';
import {TimeSplit} from '../components/TimeSplit';
import {VerdictBanner} from '../components/VerdictBanner';
import type {Headline} from '../headline';
import {StaticFailures} from './StaticFailures';
import {StaticCoverage, StaticSlowTests} from './StaticTables';
import {StaticTests} from './StaticTests';

interface Props {
  report: Report;
  headline: Headline;
  failureGroups: FailureGroup[];
}

/** The report as static markup. It stays readable where scripts and styles are blocked. */
export function StaticReport({report, headline, failureGroups}: Props) {
  const {coverage, approximateBranches, gates} = headline;
  return (
    <div id="static">
      <header class="top">
        <h1>{printableLine(report.title)}</h1>
      </header>
      <main class="page">
        <VerdictBanner headline={headline} />
        <Notices headline={headline} />
        {coverage && <CoverageTotals summary={coverage} approximateBranches={approximateBranches} />}
        <GateList gates={gates} />
        <Suspects suspicion={headline.suspicion} />
        <StaticFailures run={report.run} failureGroups={failureGroups} />
        <CoverageChangesTable changes={headline.coverageChanges} />
        <TimeSplit headline={headline} />
        <StaticSlowTests report={report} />
        <StaticTests byFile={report.byFile} testCount={report.counts.tests} />
        <StaticCoverage report={report} />
        <p class="left-out">
          This is the report without scripts. Search, console output, charts and source code need them: open
          the file where scripts may run.
        </p>
      </main>
    </div>
  );
}

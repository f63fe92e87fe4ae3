import {formatCount, plural} from '../../../base/text';
import {rerunCommand} from '../../../failures/rerunCommand';
import {CoverageChangesTable} from '../../components/CoverageChangesTable';
import {CoverageTotals} from '../../components/CoverageTotals';
import {GateList} from '../../components/GateList';
import {Notices} from '../../components/Notices';
import type {LinkToSource} from '../../components/SourceLink';
import {Suspects} from '../../components/Suspects';
import {TimeSplit} from '../../components/TimeSplit';
import {VerdictBanner} from '../../components/VerdictBanner';
import {CopyButton} from '../CopyButton';
import type {PageRun, Subject} from '../data/loadRun';
import {href} from '../route';
import {FailureCard} from './FailureCard';
import {Highlights} from './Highlights';
import {Trends} from './Trends';

const linkToSource: LinkToSource = (file, line) => href({view: 'coverage', file, line: line?.toString()});

function CountTiles({run}: {run: PageRun}) {
  const {passed, failed, flaky, skipped, pending} = run.headline.counts;
  const tiles = [
    {status: 'passed', label: 'Passed', count: passed, q: 'status:passed'},
    {status: 'failed', label: 'Failed', count: failed, q: 'status:failed'},
    {status: 'flaky', label: 'Flaky', count: flaky, q: 'status:flaky'},
    {status: 'skipped', label: 'Skips', count: skipped + pending, q: 'status:skipped status:todo'},
  ];
  return (
    <div class="tiles counts">
      {tiles.map(({status, label, count, q}) => (
        <a class={`tile ${count > 0 ? status : 'skipped'}`} href={href({view: 'tests', q})}>
          <span class="muted">{label}</span> <strong>{formatCount(count)}</strong>
        </a>
      ))}
    </div>
  );
}

function allFailures({files}: PageRun): Subject[] {
  return files.flatMap(file => [
    ...(file.broken ? [{file}] : []),
    ...file.tests.flatMap(test => (test.outcome === 'failed' ? {file, test} : [])),
  ]);
}

function Failures({run}: {run: PageRun}) {
  const {failed, brokenSuites} = run.headline.counts;
  const total = failed + brokenSuites;
  const shown = run.failureGroups.reduce((sum, {size}) => sum + size, 0);
  return (
    <section>
      <div class="heading">
        <h2>{plural(total, 'failure')}</h2>
        <CopyButton
          label="Copy command to rerun all"
          text={() => rerunCommand(allFailures(run), run.rerun)}
        />
      </div>
      {run.failureGroups.map(group => (
        <FailureCard run={run} group={group} />
      ))}
      {total > shown && (
        <a href={href({view: 'tests', q: 'status:failed'})}>Show all {plural(total, 'failure')}</a>
      )}
    </section>
  );
}

export function Overview({run}: {run: PageRun}) {
  const {headline} = run;
  return (
    <>
      <VerdictBanner headline={headline} />
      <Notices headline={headline} />
      <div class="figures">
        <CountTiles run={run} />
        {headline.coverage && (
          <a class="to-coverage" href={href({view: 'coverage'})}>
            <CoverageTotals summary={headline.coverage} approximateBranches={headline.approximateBranches} />
          </a>
        )}
      </div>
      <GateList gates={headline.gates} link={headline.coverage && href({view: 'coverage'})} />
      <Suspects suspicion={headline.suspicion} linkTo={linkToSource} />
      {run.failureGroups.length > 0 && <Failures run={run} />}
      <CoverageChangesTable changes={headline.coverageChanges} linkTo={linkToSource} />
      <TimeSplit headline={headline} link={href({view: 'speed'})} />
      <Trends runs={run.historyRuns} />
      <Highlights run={run} />
    </>
  );
}

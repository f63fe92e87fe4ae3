import {useMemo} from 'preact/hooks';
import {plural} from '../../../base/text';
import type {CoverageFigures} from '../../../summary/Summary';
import {printableLine} from '../../../wording/plainText';
import {CoverageTotals} from '../../components/CoverageTotals';
import type {PageRun} from '../data/loadRun';
import {href, type Route} from '../route';
import {parsePlace} from '../tests/query';
import {hasChangedLines, useCoverage, type CoveredFile, type PageCoverage} from './coveredFiles';
import {FolderTree} from './FolderTree';
import {GateCard} from './GateCard';
import {MostUncovered} from './MostUncovered';
import {SourceView} from './SourceView';
import {ThresholdGroups} from './ThresholdGroups';

const MAX_UNCOVERED_FILES = 10;

function filterFiles({files, groups}: PageCoverage, route: Route): CoveredFile[] {
  const words =
    route.q
      ?.toLowerCase()
      .split(/\s+/)
      .map(word => parsePlace(word).path) ?? [];
  const inGroup = groups[Number(route.group)]?.files.flatMap(position => files[position] ?? []) ?? files;
  return inGroup.filter(
    ({path, uncoveredChanges}) =>
      (!route.changed || uncoveredChanges) && words.every(word => path.toLowerCase().includes(word)),
  );
}

function FileBrowser({
  coverage,
  figures: {total, approximateBranches},
  route,
}: {
  coverage: PageCoverage;
  figures: CoverageFigures;
  route: Route;
}) {
  const filterKey = `${route.group} ${route.changed} ${route.q}`;
  const files = useMemo(() => filterFiles(coverage, route), [coverage, filterKey]);
  const group = coverage.groups[Number(route.group)];
  return (
    <>
      {route.file && (
        <p class="notice">
          This report has no coverage of <code>{printableLine(route.file)}</code>.
        </p>
      )}
      {total && <CoverageTotals summary={total} approximateBranches={approximateBranches} />}
      <div class="split with-aside">
        <section class="card list" aria-label="Files">
          <div class="heading toolbar">
            <h2 aria-live="polite">{plural(files.length, 'file')}</h2>
            <div class="chips">
              <a
                class="chip"
                aria-current={Boolean(route.flat)}
                href={href({...route, flat: route.flat ? undefined : '1'})}
              >
                Flat list
              </a>
              {hasChangedLines(coverage) && (
                <a
                  class="chip"
                  aria-current={Boolean(route.changed)}
                  href={href({...route, changed: route.changed ? undefined : '1'})}
                >
                  Changed files only
                </a>
              )}
              {group && (
                <a class="chip" aria-current href={href({...route, group: undefined})} title="Show all files">
                  {printableLine(group.group)} ✕
                </a>
              )}
            </div>
          </div>
          <FolderTree
            files={files}
            route={route}
            filterKey={filterKey}
            approximateBranches={approximateBranches}
          />
        </section>
        <div class="aside">
          {coverage.gates.map(gate => (
            <GateCard gate={gate} files={coverage.files} />
          ))}
          <ThresholdGroups groups={coverage.groups} route={route} />
          <MostUncovered files={files} limit={MAX_UNCOVERED_FILES} />
        </div>
      </div>
    </>
  );
}

export function CoverageView({run, route}: {run: PageRun; route: Route}) {
  const coverage = useCoverage(run);
  const isLoading = run.coverage && !coverage;
  if (isLoading) return null;
  const file = route.file ? coverage?.files.find(({path}) => path === route.file) : undefined;
  const isInFailureStack = run.frameSources.has(route.file ?? '');
  if (file || isInFailureStack) {
    return <SourceView key={route.file} run={run} file={file} route={route} />;
  }
  if (!coverage || !run.summary.coverage) {
    return (
      <p class="card empty">
        <span>
          {run.summary.coverage ? (
            'No source file is in the coverage of this run.'
          ) : (
            <>
              This run has no coverage. Run Jest with <code>--coverage</code>.
            </>
          )}
        </span>
      </p>
    );
  }
  return <FileBrowser coverage={coverage} figures={run.summary.coverage} route={route} />;
}

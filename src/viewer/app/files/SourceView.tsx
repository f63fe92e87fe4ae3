import {useMemo} from 'preact/hooks';
import {formatRange, uncoveredRanges, type LineRange} from '../../../model/lineRanges';
import {printableLine} from '../../../wording/plainText';
import {CoverageTotals} from '../../components/CoverageTotals';
import type {FileGaps, PackedGaps} from '../../pageData';
import {useBlock} from '../data/blocks';
import type {PageRun} from '../data/loadRun';
import {LinkList, type Link} from '../LinkList';
import {go, href, type Route} from '../route';
import {useShortcuts} from '../useShortcuts';
import {gapLinesOf} from './annotate';
import type {CoveredFile} from './coveredFiles';
import {LineTests} from './LineTests';
import {SourceLines} from './SourceLines';
import {unpackGaps} from './unpackGaps';

const RANGES_IN_VIEW = 100;

/** Stands in for source code that the report does not have. */
function GapList({gaps, file, route}: {gaps: FileGaps; file: CoveredFile; route: Route}) {
  const linksTo = (ranges: LineRange[]): Link[] =>
    ranges.map(range => ({label: formatRange(range), route: {...route, line: String(range[0])}}));
  const branchLines = gaps.partialBranches.map(([line]): LineRange => [line, line]).sort(([a], [b]) => a - b);
  const lists = Object.entries({
    'Uncovered lines': uncoveredRanges(gaps.lineHits),
    'Lines with branches not taken': branchLines,
    'Uncovered changed lines': file.uncoveredChanges ?? [],
  });
  return (
    <section class="card ranges">
      <h2>The source of this file is not in the report</h2>
      <div class="note">
        <p class="muted">
          Either <code>includeSource</code> is false, or the file could not be read.
        </p>
        {lists.map(([title, ranges]) => (
          <LinkList title={title} links={linksTo(ranges)} inView={RANGES_IN_VIEW} />
        ))}
        <label>
          Who covers line{' '}
          <input
            type="number"
            min={1}
            value={route.line ?? ''}
            onInput={event => go({...route, line: event.currentTarget.value}, {replace: true})}
          />
        </label>
      </div>
    </section>
  );
}

/** Shows a source file with its coverage. `file` is absent for one that is only in a failure's stack. */
export function SourceView({run, file, route}: {run: PageRun; file?: CoveredFile; route: Route}) {
  const path = route.file ?? '';
  const packedGaps = useBlock<PackedGaps>(file?.gaps);
  const gaps = useMemo(() => packedGaps && unpackGaps(packedGaps), [packedGaps]);
  const source = useBlock<string>(file ? file.source : run.frameSources.get(path));
  const areGapsLoading = file && !gaps;
  const back: Route = {...route, file: undefined, line: undefined};
  useShortcuts({Escape: () => go(back)});
  return (
    <>
      <div class="crumbs">
        <a href={href(back)}>← All files</a>
        <h2>{printableLine(path)}</h2>
      </div>
      {file && (
        <CoverageTotals
          summary={file.summary}
          approximateBranches={run.summary.coverage?.approximateBranches ?? false}
        />
      )}
      {!areGapsLoading && source !== undefined && (
        <SourceLines
          run={run}
          source={source}
          gaps={gaps}
          route={route}
          firstChange={file?.uncoveredChanges?.[0]?.[0]}
        />
      )}
      {gaps && file && !file.source && (
        <div class="split with-tests">
          <GapList gaps={gaps} file={file} route={route} />
          <LineTests
            run={run}
            path={path}
            line={Number(route.line) || undefined}
            isGap={gapLinesOf(gaps).includes(Number(route.line))}
          />
        </div>
      )}
    </>
  );
}

import {useMemo} from 'preact/hooks';
import {formatRange, uncoveredRanges} from '../../../model/lineRanges';
import {printableLine} from '../../../wording/plainText';
import {CoverageTotals} from '../../components/CoverageTotals';
import type {FileGaps, PackedGaps} from '../../pageData';
import {useBlock} from '../data/blocks';
import type {PageRun} from '../data/loadRun';
import {go, href, type Route} from '../route';
import {useShortcuts} from '../useShortcuts';
import type {CoveredFile} from './coveredFiles';
import {LineTests} from './LineTests';
import {SourceLines} from './SourceLines';
import {unpackGaps} from './unpackGaps';

function LineRanges({gaps, file}: {gaps: FileGaps; file: CoveredFile}) {
  const partialBranchLines = gaps.partialBranches.map(([line]) => line).sort((a, b) => a - b);
  return (
    <section class="card ranges">
      <h2>The source of this file is not in the report</h2>
      <p class="note">
        <strong>Uncovered lines:</strong>{' '}
        {uncoveredRanges(gaps.lineHits).map(formatRange).join(', ') || 'none'}
      </p>
      <p class="note">
        <strong>Lines with branches not taken:</strong> {partialBranchLines.join(', ') || 'none'}
      </p>
      {file.uncoveredChanges && (
        <p class="note">
          <strong>Uncovered changed lines:</strong>{' '}
          {file.uncoveredChanges.map(formatRange).join(', ') || 'none'}
        </p>
      )}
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
        <>
          <LineRanges gaps={gaps} file={file} />
          <LineTests run={run} path={path} />
        </>
      )}
    </>
  );
}

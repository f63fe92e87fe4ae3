import {useMemo} from 'preact/hooks';
import {compareText, plural} from '../../../base/text';
import type {PageFile, PageRun} from '../data/loadRun';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {useCoverage} from '../files/coveredFiles';
import {LinkList, type Link} from '../LinkList';

/** The source files that a test file exercises. For a failure, the changed ones among them come first. */
export function CoveredSources({run, file, failed}: {run: PageRun; file: PageFile; failed: boolean}) {
  const reach = useCoverageByTestFile(run);
  const coverage = useCoverage(run);
  const sources = useMemo(
    () =>
      [...(reach?.traces ?? [])]
        .flatMap(([path, traces]) => {
          const own = traces.filter(trace => trace.files.includes(file));
          return own.length > 0 ? {path, called: own.some(trace => trace.called)} : [];
        })
        .sort((a, b) => compareText(a.path, b.path)),
    [reach, file],
  );
  if (sources.length === 0) return null;
  const links = (isWanted: (source: (typeof sources)[number]) => boolean): Link[] =>
    sources.filter(isWanted).map(({path}) => ({label: path, route: {view: 'coverage', file: path}}));
  const changedPaths = new Set(
    coverage?.files.flatMap(({path, uncoveredChanges}) => (uncoveredChanges ? path : [])),
  );
  const [changed, called, loaded] = [
    links(({path}) => changedPaths.has(path)),
    links(source => source.called),
    links(source => !source.called),
  ];
  return (
    <>
      <h3>Source that this test file ran</h3>
      <div class="note reach">
        {failed && <LinkList title={plural(changed.length, 'changed file')} links={changed} />}
        {failed && coverage?.changedLines && changed.length === 0 && (
          <p>It ran no changed file that has coverage.</p>
        )}
        <LinkList title={`Calls into ${plural(called.length, 'file')}`} links={called} />
        <LinkList title={`Only loads ${plural(loaded.length, 'file')}`} links={loaded} folded />
      </div>
    </>
  );
}

import {useMemo} from 'preact/hooks';
import {compareText, plural} from '../../../base/text';
import type {PageFile, PageRun} from '../data/loadRun';
import {useCoverageByTestFile} from '../data/useCoverageByTestFile';
import {hasChangedLines, useCoverage} from '../files/coveredFiles';
import {LinkList, type Link} from '../LinkList';

/** Lists the source files that a test file ran. For a failure, it first lists those of them that have changed. */
export function CoveredSources({run, file, failed}: {run: PageRun; file: PageFile; failed: boolean}) {
  const coverageByTestFile = useCoverageByTestFile(run);
  const coverage = useCoverage(run);
  const sources = useMemo(
    () =>
      [...(coverageByTestFile?.sources ?? [])]
        .flatMap(([path, {records}]) => {
          const recordsOfFile = records.filter(record => record.files.includes(file));
          return recordsOfFile.length > 0 ? {path, called: recordsOfFile.some(record => record.called)} : [];
        })
        .sort((a, b) => compareText(a.path, b.path)),
    [coverageByTestFile, file],
  );
  if (sources.length === 0) return null;
  const links = (isWanted: (source: (typeof sources)[number]) => boolean): Link[] =>
    sources.filter(isWanted).map(({path}) => ({label: path, route: {view: 'coverage', file: path}}));
  // Every changed file has `uncoveredChanges`, even if that list is empty.
  const changedPaths = new Set(
    coverage?.files.flatMap(({path, uncoveredChanges}) => (uncoveredChanges ? path : [])),
  );
  const changed = links(({path}) => changedPaths.has(path));
  const called = links(source => source.called);
  const onlyLoaded = links(source => !source.called);
  return (
    <>
      <h3>Source that this test file ran</h3>
      <div class="note reach">
        {failed && <LinkList title={plural(changed.length, 'changed file')} links={changed} />}
        {failed && coverage && hasChangedLines(coverage) && changed.length === 0 && (
          <p>It ran no changed file that has coverage.</p>
        )}
        <LinkList title={`Calls into ${plural(called.length, 'file')}`} links={called} />
        <LinkList title={`Only loads ${plural(onlyLoaded.length, 'file')}`} links={onlyLoaded} folded />
      </div>
    </>
  );
}

import {renderToString} from 'preact-render-to-string';
import {groupFailures} from '../../failures/groupFailures';
import {batched} from '../../io/json/jsonPieces';
import {packRecords, testFilePositions, type CoverageByTestFile} from '../../model/coverageByTestFile';
import type {Report} from '../../model/report';
import type {Run} from '../../model/run';
import {headlineOf} from '../../viewer/headline';
import {INDEX_ID, type Address, type PackedCoverageByTestFile, type PageIndex} from '../../viewer/pageData';
import {StaticReport} from '../../viewer/static/StaticReport';
import {printableLine} from '../../wording/plainText';
import {BlockWriter, inertScript} from './BlockWriter';
import {packTests} from './packTests';
import {readAsset} from './readAsset';

// This script hides the static report before the browser lays it out.
// The application shows the static report again if it cannot start.
const HIDE_STATIC = '<script>document.documentElement.className="scripted"</script>';

function packCoverageByTestFile(
  {files}: Run,
  {recordsBySource, isPartial}: CoverageByTestFile,
  blocks: BlockWriter,
): Address {
  const positions = testFilePositions(files);
  return blocks.add('coverageByTestFile', {
    recordsBySource: [...recordsBySource].map(([path, records]) => [path, packRecords(records, positions)]),
    isPartial,
  } satisfies PackedCoverageByTestFile);
}

/**
 * Returns the HTML file in pieces. It holds the report as static markup, the compressed data, and the application that
 * replaces the markup where scripts may run.
 */
export async function htmlPage(report: Report): Promise<Iterable<string>> {
  const {run, slowThresholdMs, failures} = report;
  const failureGroups = groupFailures(failures);
  const headline = headlineOf(report);
  const blocks = new BlockWriter();

  const sourceAddresses = new Map<string, Address>();
  const addSource = (path: string): Address | undefined => {
    if (!sourceAddresses.has(path) && run.sources.has(path)) {
      sourceAddresses.set(path, blocks.add('sources', run.sources.get(path)));
    }
    return sourceAddresses.get(path);
  };
  const tests = packTests(report, failureGroups, blocks);
  // `frameSources` must list only the files of the failures, so it is copied before the covered files are added.
  report.failingSourcePaths.forEach(addSource);
  const frameSources = [...sourceAddresses];
  let coverage: Address | undefined;
  if (report.coverage?.files.size) {
    const {packCoverage} = await import('./packCoverage');
    coverage = await packCoverage(report, addSource, blocks);
  }
  const index: PageIndex = {
    headline,
    slowThresholdMs,
    rerun: run.rerun,
    ...tests,
    frameSources,
    coverageByTestFile: run.coverageByTestFile && packCoverageByTestFile(run, run.coverageByTestFile, blocks),
    slowImports: report.slowImports,
    historyRuns: report.history?.runs,
    coverage,
  };

  // The markup is rendered while the data is being compressed.
  const scripts = Promise.all([inertScript(INDEX_ID, JSON.stringify(index)), ...blocks.finish()]);
  const markup = renderToString(
    <StaticReport report={report} headline={headline} failureGroups={failureGroups} />,
  );
  const head =
    '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n' +
    '<meta name="viewport" content="width=device-width, initial-scale=1">\n' +
    // Without an icon of its own, a served page makes the browser ask for one.
    '<link rel="icon" href="data:,">\n' +
    renderToString(<title>{printableLine(report.title)}</title>);
  return batched([
    `${head}\n<style>${readAsset('viewer.css')}</style>\n${HIDE_STATIC}\n</head>\n<body>\n${markup}\n`,
    ...(await scripts),
    `<script>${readAsset('viewer.js')}</script>\n</body>\n</html>\n`,
  ]);
}

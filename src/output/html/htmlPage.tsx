import {renderToString} from 'preact-render-to-string';
import {groupFailures} from '../../failures/groupFailures';
import {failingSourcePaths} from '../../failures/locateFailure';
import {batched} from '../../io/json/jsonPieces';
import {packRecords, positionsOf, type CoverageByTestFile} from '../../model/coverageByTestFile';
import type {Report} from '../../model/report';
import type {Run} from '../../model/run';
import {headlineOf} from '../../viewer/headline';
import {INDEX_ID, type Address, type PackedCoverageByTestFile, type PageIndex} from '../../viewer/pageData';
import {StaticReport} from '../../viewer/static/StaticReport';
import {printableLine} from '../../wording/plainText';
import {BlockWriter, inertScript} from './BlockWriter';
import {packTests} from './packTests';
import {readAsset} from './readAsset';

// Hides the plain report before it is laid out. The application shows it again if it cannot start.
const HIDE_STATIC = '<script>document.documentElement.className="scripted"</script>';

function packCoverageByTestFile(
  {files}: Run,
  {recordsBySource: traces, isPartial}: CoverageByTestFile,
  blocks: BlockWriter,
): Address {
  const positions = positionsOf(files);
  return blocks.add('reach', {
    recordsBySource: [...traces].map(([path, own]) => [path, packRecords(own, positions)]),
    isPartial,
  } satisfies PackedCoverageByTestFile);
}

/** The whole page, in pieces: the report as plain markup, its data, and the application that replaces the markup. */
export async function htmlPage(report: Report): Promise<Iterable<string>> {
  const {run, slowThresholdMs, failures} = report;
  const failureGroups = groupFailures(failures);
  const headline = headlineOf(report);
  const blocks = new BlockWriter();

  const sources = new Map<string, Address>();
  const sourceAddress = (path: string): Address | undefined => {
    if (!sources.has(path) && run.sources.has(path)) {
      sources.set(path, blocks.add('sources', run.sources.get(path)));
    }
    return sources.get(path);
  };
  const tests = packTests(report, failureGroups, blocks);
  if (run.sources.size > 0) failingSourcePaths(failures).forEach(sourceAddress);
  const frameSources = [...sources];
  const coverage = report.coverage?.files.size
    ? await (await import('./packCoverage')).packCoverage(report, sourceAddress, blocks)
    : undefined;
  const index: PageIndex = {
    headline,
    slowThresholdMs,
    rerun: run.rerun,
    ...tests,
    frameSources,
    coverageByTestFile: run.coverageByTestFile && packCoverageByTestFile(run, run.coverageByTestFile, blocks),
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

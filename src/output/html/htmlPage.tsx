import {renderToString} from 'preact-render-to-string';
import {sumOf} from '../../base/numbers';
import type {Report} from '../../report/Report';
import {summarize} from '../../summary/summarize';
import {isShownIn, type Cause, type Summary} from '../../summary/Summary';
import type {Address, PageIndex} from '../../viewer/pageData';
import {StaticReport} from '../../viewer/static/StaticReport';
import {printableLine} from '../../wording/plainText';
import {packTests} from './packTests';
import {readAsset} from './readAsset';
import {TestListWriter} from './TestListWriter';

// This script hides the static report before the browser lays it out.
// The application shows the static report again if it cannot start.
const HIDE_STATIC = '<script>document.documentElement.className="scripted"</script>';

const MAX_TESTS_PER_CAUSE = 100;

/** The view of the tests has the failures that this leaves out. */
function cutForPage({failures, sections, ...summary}: Summary): Summary {
  const causes = failures?.causes.filter(cause => cause.details) ?? [];
  const cutCause = (cause: Cause): Cause => ({
    ...cause,
    tests: cause.tests.slice(0, MAX_TESTS_PER_CAUSE) as Cause['tests'],
  });
  return {
    ...summary,
    failures: failures && {...failures, causes: causes.map(cutCause)},
    sections: sections.filter(section => isShownIn(section, 'page')),
  };
}

/**
 * Encodes the parts straight into one buffer. `Buffer.concat` would copy each part twice, and in a joined string a single
 * character such as ✖ would double the memory of all the data.
 */
function joinAsBytes(parts: readonly string[]): Buffer {
  const bytes = Buffer.allocUnsafe(sumOf(parts, part => Buffer.byteLength(part)));
  let filledBytes = 0;
  for (const part of parts) filledBytes += bytes.write(part, filledBytes);
  return bytes.subarray(0, filledBytes);
}

/**
 * Returns the HTML file. It holds the report as static markup, the compressed data, and the application that
 * replaces the markup where scripts may run. `testLists` may already hold some of the report's files.
 */
export async function htmlPage(report: Report, testLists = new TestListWriter()): Promise<Buffer[]> {
  const {run, slowThresholdMs, time} = report;
  const summary = cutForPage(await summarize(report));
  const {blocks} = testLists;

  const sourceAddresses = new Map<string, Address>();
  const addSource = (path: string): Address | undefined => {
    if (!sourceAddresses.has(path) && run.sources.has(path)) {
      sourceAddresses.set(path, blocks.add('sources', run.sources.get(path)));
    }
    return sourceAddresses.get(path);
  };
  const files = packTests(report, testLists);
  // `frameSources` must list only the files of the failures, so it is copied before the covered files are added.
  report.failingSourcePaths.forEach(addSource);
  const frameSources = [...sourceAddresses];
  let coverage: Address | undefined;
  let coverageByTestFile: Address | undefined;
  if (report.coverage) {
    const {packCoverage, packCoverageByTestFile} = await import('./packCoverage');
    if (report.coverage.files.size > 0) coverage = await packCoverage(report, addSource, blocks);
    coverageByTestFile = packCoverageByTestFile(report, blocks);
  }
  const index: PageIndex = {
    summary,
    time,
    slowThresholdMs,
    rerun: run.rerun,
    files,
    frameSources,
    coverageByTestFile,
    slowImports: report.slowImports,
    historyRuns: report.history?.runs,
    coverage,
  };

  // The markup is rendered while the data is being compressed.
  const scripts = blocks.finish(index);
  const markup = renderToString(
    <StaticReport summary={summary} byFile={report.byFile} coverage={report.coverage} />,
  );
  const head =
    '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n' +
    '<meta name="viewport" content="width=device-width, initial-scale=1">\n' +
    // Without an icon of its own, a served page makes the browser ask for one.
    '<link rel="icon" href="data:,">\n' +
    renderToString(<title>{printableLine(report.title)}</title>);
  const parts = [
    `${head}\n<style>${readAsset('viewer.css')}</style>\n${HIDE_STATIC}\n</head>\n<body>\n${markup}\n`,
    ...(await scripts),
    sourceAddresses.size > 0 ? `<script>${readAsset('prism.js')}</script>\n` : '',
    `<script>${readAsset('viewer.js')}</script>\n</body>\n</html>\n`,
  ];
  return [joinAsBytes(parts)];
}

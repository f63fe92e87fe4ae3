import {isSummary, type EntryReader} from '../coverage/read/EntryReader';
import {toSummaries, type EntryOrSummary} from '../coverage/toSummaries';
import {readJsonFile} from '../io/json/readJsonFile';
import {addSummaries, METRICS, type PartialSummary} from '../model/coverage';
import type {Input} from '../model/input';
import type {TestFile} from '../model/testFile';
import {runFromJestJson, testFileFromJestJson} from './fromJestJson';
import type {ProjectRoots} from './ProjectRoots';

interface PlainInputContext {
  entryReader: EntryReader;
  roots: ProjectRoots;
  acceptSummary: boolean;
}

/** `members` are the top-level members of a coverage-summary.json. */
function toSummaryInput(members: Map<string, unknown>, roots: ProjectRoots): Input {
  const summaries = toSummaries(members as Map<string, EntryOrSummary>);
  // `toSummaries` leaves out the total, so a file that has nothing else would read as empty coverage.
  if (summaries.size === 0 && addSummaries([members.get('total') as PartialSummary]).lines.total > 0) {
    throw new Error('it has a total, and not the files that make it up');
  }
  const files = new Map([...summaries].map(([path, summary]) => [roots.toRootRelative(path), summary]));
  // `toSummaries` fills in every metric, so only the summaries as they were written show which ones are missing.
  const written = [...summaries.keys()].map(path => members.get(path)).filter(isSummary) as PartialSummary[];
  const missingMetrics = METRICS.filter(metric => written.some(summary => !summary[metric]));
  return {summaries: {files, lacking: missingMetrics}, warnings: []};
}

/**
 * Reads an input that is not a shard file: Istanbul's coverage-final.json or coverage-summary.json, or Jest's --json
 * output. The content decides which it is.
 */
export function readPlainInput(
  file: string,
  {entryReader, roots, acceptSummary}: PlainInputContext,
): Promise<Input> {
  const toCoverageInput = async (values: Map<string, unknown>): Promise<Input> => {
    const {entries, warnings} = await entryReader.finish(values, file);
    return {coverage: entries.map(([path, entry]) => [roots.toRootRelative(path), entry]), warnings};
  };

  return readJsonFile(file, async json => {
    const members = new Map<string, unknown>();
    let testFiles: TestFile[] | undefined;
    let coverageMap: Map<string, unknown> | undefined;
    for await (const key of json.keys()) {
      if (key === 'testResults' && (await json.nextIs('array'))) {
        testFiles = [];
        for await (const item of json.items()) {
          testFiles.push(testFileFromJestJson(item, testFiles.length, roots));
        }
      } else if (key === 'coverageMap' && (await json.nextIs('object'))) {
        coverageMap = new Map();
        for await (const path of json.keys()) {
          coverageMap.set(path, await entryReader.read(json, roots.toRootRelative(path)));
        }
      } else {
        members.set(key, await entryReader.read(json, roots.toRootRelative(key)));
      }
    }

    if (testFiles) {
      const coverageInput = coverageMap ? await toCoverageInput(coverageMap) : {warnings: []};
      return {...coverageInput, run: runFromJestJson(members, testFiles, roots, file)};
    }
    if (coverageMap) return toCoverageInput(coverageMap);
    if (Array.isArray(members.get('result'))) {
      throw new Error("it is V8's raw coverage. Convert it first: c8 report --reporter=json");
    }
    if (acceptSummary && [...members.values()].some(isSummary)) return toSummaryInput(members, roots);
    return toCoverageInput(members);
  });
}

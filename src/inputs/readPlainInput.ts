import {isSummary, type EntryReader} from '../coverage/read/EntryReader';
import {toSummaries, type Entry} from '../coverage/toSummaries';
import {readJsonFile} from '../io/json/readJsonFile';
import {addSummaries, METRICS, type PartialSummary} from '../model/coverage';
import type {Input} from '../model/input';
import type {TestFile} from '../model/testFile';
import {fromJestJson, fromJestJsonFile} from './fromJestJson';
import type {Roots} from './Roots';

interface PlainContext {
  entryReader: EntryReader;
  roots: Roots;
  acceptSummary: boolean;
}

/** Reads Istanbul's coverage-final.json or coverage-summary.json, or Jest's --json output, whichever the file is. */
export function readPlainInput(
  file: string,
  {entryReader, roots, acceptSummary}: PlainContext,
): Promise<Input> {
  const coverageOf = async (values: Map<string, unknown>): Promise<Input> => {
    const {entries, warnings} = await entryReader.finish(values, file);
    return {coverage: entries.map(([path, entry]) => [roots.place(path), entry]), warnings};
  };

  return readJsonFile(file, async json => {
    const members = new Map<string, unknown>();
    let testFiles: TestFile[] | undefined;
    let coverageMap: Map<string, unknown> | undefined;
    for await (const key of json.keys()) {
      if (key === 'testResults' && (await json.nextIs('array'))) {
        testFiles = [];
        for await (const item of json.items()) {
          testFiles.push(fromJestJsonFile(item, testFiles.length, roots));
        }
      } else if (key === 'coverageMap' && (await json.nextIs('object'))) {
        coverageMap = new Map();
        for await (const path of json.keys()) {
          coverageMap.set(path, await entryReader.read(json, roots.place(path)));
        }
      } else {
        members.set(key, await entryReader.read(json, roots.place(key)));
      }
    }

    if (testFiles) {
      return {
        warnings: [],
        ...(coverageMap && (await coverageOf(coverageMap))),
        run: fromJestJson(members, testFiles, roots, file),
      };
    }
    if (coverageMap) return coverageOf(coverageMap);
    if (Array.isArray(members.get('result'))) {
      throw new Error("it is V8's raw coverage. Convert it first: c8 report --reporter=json");
    }
    if (acceptSummary && [...members.values()].some(isSummary)) {
      const summaries = toSummaries(members as Map<string, Entry>);
      if (summaries.size === 0 && addSummaries([members.get('total') as PartialSummary]).lines.total > 0) {
        throw new Error('it has a total, and not the files that make it up');
      }
      const files = new Map([...summaries].map(([path, summary]) => [roots.place(path), summary]));
      const given = [...summaries.keys()]
        .map(path => members.get(path))
        .filter(isSummary) as PartialSummary[];
      const lacking = METRICS.filter(metric => given.some(summary => !summary[metric]));
      return {summaries: {files, lacking}, warnings: []};
    }
    return coverageOf(members);
  });
}

import {useEffect, useMemo, useState} from 'preact/hooks';
import {filesOf, hasLines, recordsOfLine, type CoverageRecord} from '../../../model/coverageByTestFile';
import {stripColours} from '../../../wording/plainText';
import type {FileDetails} from '../../pageData';
import {load} from '../data/blocks';
import type {PageFile, PageRun, PageTest} from '../data/loadRun';
import {useCoverageByTestFile, type PageCoverageByTestFile} from '../data/useCoverageByTestFile';
import type {DeepMatches, Query} from './query';

type Errors = Map<PageTest | PageFile, string>;

let loadedErrors: Errors | undefined;

async function loadErrors({files}: PageRun): Promise<Errors> {
  const errors: Errors = new Map();
  for (const file of files) {
    if (!file.details) continue;
    const details = await load<FileDetails>(file.details);
    const add = (owner: PageTest | PageFile | undefined, texts: string[]): unknown =>
      owner && errors.set(owner, stripColours(texts.join('\n')).toLowerCase());
    if (details.error !== undefined) add(file, [details.error]);
    for (const [position, own] of Object.entries(details.tests)) {
      add(file.tests[Number(position)], [...(own.errors ?? []), ...(own.retryErrors ?? [])]);
    }
  }
  return errors;
}

/** `PATH` or `PATH:LINE`. A whole path names one file; anything else, each file that has it in its path. */
function tracesFor({traces}: PageCoverageByTestFile, value: string): CoverageRecord<PageFile>[] {
  const [, part = '', line] = /^(?:\.\/)?(.*?)(?::(\d+)(?::\d+)?)?$/.exec(value) ?? [];
  const matching = [...traces].filter(([path]) => path.toLowerCase().includes(part));
  const exact = matching.filter(([path]) => path.length === part.length);
  return (exact.length > 0 ? exact : matching).flatMap(([, own]) =>
    line ? recordsOfLine(own, Number(line)) : own,
  );
}

export function useDeepMatches(run: PageRun, query: Query): DeepMatches & {note?: string} {
  const reach = useCoverageByTestFile(run, query.covers.length > 0);
  const [errors, setErrors] = useState(loadedErrors);
  useEffect(() => {
    if (query.error.length > 0 && !errors) void loadErrors(run).then(all => setErrors((loadedErrors = all)));
  }, [query.error.length > 0]);

  return useMemo(() => {
    const traces = reach ? query.covers.flatMap(value => tracesFor(reach, value)) : [];
    const failing = [...(errors ?? [])].flatMap(([owner, text]) =>
      query.error.some(value => text.includes(value)) ? [owner] : [],
    );
    const asksForLine = query.covers.some(value => /:\d+$/.test(value));
    const aboutLines =
      traces.length === 0
        ? 'no statement that ran starts on that line'
        : hasLines(traces)
          ? undefined
          : 'only whole files are known';
    return {
      covering: query.covers.length > 0 ? new Set(filesOf(traces)) : undefined,
      failing: query.error.length > 0 ? new Set(failing) : undefined,
      note:
        query.covers.length > 0 && !run.coverageByTestFile
          ? 'this report does not know which test file ran what'
          : asksForLine
            ? aboutLines
            : undefined,
    };
  }, [query, reach, errors]);
}

// The links and syntax colours that the application adds to the summary and to errors.
import {useMemo} from 'preact/hooks';
import {getOrCreate} from '../../base/records';
import {sameTitles} from '../../model/testFile';
import {printable} from '../../wording/plainText';
import type {Span} from '../../wording/text';
import type {Colourer, Enhancements} from '../components/Enhancements';
import {useBlock} from './data/blocks';
import type {PageFile, PageRun} from './data/loadRun';
import {idOf, testsOf} from './data/subjectIds';
import {useCoverage} from './files/coveredFiles';
import {highlightLines} from './files/highlight';
import {href, type Route} from './route';

const tokensByPath = new Map<string, ReturnType<typeof highlightLines>>();

function syntaxColourer(source: string, path: string): Colourer {
  const lines = getOrCreate(tokensByPath, path, () => highlightLines(source, path));
  return (line, from, to) => {
    let end = 0;
    return lines[line - 1]?.map(({type, value}) => {
      const start = end;
      end += value.length;
      if (end <= from || to <= start) return null;
      const text = value.slice(Math.max(0, from - start), to - start);
      return <span class={`t-${type}`}>{printable(text)}</span>;
    });
  };
}

const findFile = (
  {files}: PageRun,
  {path, project}: {path: string; project?: string},
): PageFile | undefined =>
  files.find(file => file.path === path && file.project === project) ??
  files.find(file => file.path === path && project === undefined);

function routeTo(span: Span, run: PageRun, hasSource: (path: string) => boolean): Route | undefined {
  if (typeof span === 'string' || (span.kind !== 'path' && span.kind !== 'test')) return undefined;
  const file = findFile(run, span);
  if (span.kind === 'test') {
    const namesakes = file?.tests.filter(
      test => test.title === span.title && sameTitles(test.ancestors, span.ancestors),
    );
    const test = namesakes?.[span.namesakes ?? 0];
    return test && {view: 'tests', test: idOf({file: test.file, test})};
  }
  const line = span.linkedLine ?? span.line;
  if (file && line === undefined) return testsOf(file);
  return hasSource(span.path) ? {view: 'coverage', file: span.path, line: line?.toString()} : undefined;
}

export function useEnhancements(run: PageRun): Enhancements {
  const coverage = useCoverage(run);
  const coveredPaths = useMemo(() => new Set(coverage?.files.map(file => file.path)), [coverage]);
  return {
    linkTo(span) {
      const route = routeTo(span, run, path => run.frameSources.has(path) || coveredPaths.has(path));
      return route && href(route);
    },
    linkToSuite(span) {
      const file = findFile(run, span);
      return file && href({view: 'tests', test: idOf({file})});
    },
    useColourer(path) {
      const source = useBlock<string>(run.frameSources.get(path));
      return source === undefined ? undefined : syntaxColourer(source, path);
    },
  };
}

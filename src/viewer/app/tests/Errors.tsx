import {getOrCreate} from '../../../base/records';
import {pointToShow} from '../../../failures/locateFailure';
import type {SourcePoint} from '../../../model/testFile';
import {printable} from '../../../wording/plainText';
import type {Enhancements} from '../../components/CodeFrame';
import {ErrorView} from '../../components/ErrorView';
import {useBlock} from '../data/blocks';
import type {PageRun} from '../data/loadRun';
import {highlightLines} from '../files/highlight';
import {href} from '../route';
import type {LocatedErrors} from './subject';

const tokensByPath = new Map<string, ReturnType<typeof highlightLines>>();

function syntaxColourer(source: string, path: string): Enhancements['colour'] {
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

interface ErrorProps {
  run: PageRun;
  error: string;
  point?: SourcePoint;
  maxLines?: number;
}

function ErrorWithSource({run, error, point, maxLines}: ErrorProps) {
  const path = point?.path ?? '';
  const source = useBlock<string>(run.frameSources.get(path));
  const linkTo = ({path: file, line}: SourcePoint): string | undefined =>
    run.frameSources.has(file) ? href({view: 'coverage', file, line: String(line)}) : undefined;
  return (
    <ErrorView
      error={error}
      point={point}
      source={source}
      maxLines={maxLines}
      linkTo={linkTo}
      colour={source === undefined ? undefined : syntaxColourer(source, path)}
    />
  );
}

export function Errors({run, errors, failedAt, maxLines}: LocatedErrors & {run: PageRun; maxLines?: number}) {
  const hasSource = (path: string): boolean => run.frameSources.has(path);
  return (
    <>
      {errors.map((error, index) => (
        <ErrorWithSource
          run={run}
          error={error}
          point={pointToShow(error, index === 0 ? failedAt : undefined, hasSource)}
          maxLines={maxLines}
        />
      ))}
    </>
  );
}

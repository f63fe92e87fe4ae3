import {remember} from '../../../base/records';
import {pointToShow} from '../../../failures/locateFailure';
import type {FailureLocation, SourcePoint} from '../../../model/testFile';
import {testLabel} from '../../../wording/format';
import {printable, printableLine} from '../../../wording/plainText';
import type {Enhancements} from '../../components/CodeFrame';
import {ErrorView} from '../../components/ErrorView';
import type {FileDetails} from '../../pageData';
import {useBlock} from '../data/blocks';
import type {PageRun, Subject} from '../data/loadRun';
import {highlightLines} from '../files/highlight';
import {href} from '../route';

export function subjectLabel({file, test}: Subject): string {
  if (test) return printableLine(testLabel(test));
  if (file.broken) return 'Suite failed to run';
  if (!file.obsoleteCount) return 'Console output';
  return file.hasLogs ? 'Console output and obsolete snapshots' : 'Obsolete snapshots';
}

interface LocatedErrors {
  errors: string[];
  failedAt?: FailureLocation;
}

export function errorsOf({test}: Subject, details?: FileDetails): LocatedErrors {
  if (!test) {
    return {errors: details?.error === undefined ? [] : [details.error], failedAt: details?.failedAt};
  }
  const {errors = [], failedAt} = details?.tests[test.position] ?? {};
  return {errors, failedAt};
}

const tokensByPath = new Map<string, ReturnType<typeof highlightLines>>();

function colourer(source: string, path: string): Enhancements['colour'] {
  const lines = remember(tokensByPath, path, () => highlightLines(source, path));
  return (line, from, to) => {
    let end = 0;
    return lines[line - 1]?.map(({type, value}) => {
      const start = end;
      end += value.length;
      return (
        from < end &&
        start < to && (
          <span class={`t-${type}`}>{printable(value.slice(Math.max(0, from - start), to - start))}</span>
        )
      );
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
      colour={source === undefined ? undefined : colourer(source, path)}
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

import {excerptAt, linesOfSource} from '../../../failures/codeFrame';
import type {CodeExcerpt} from '../../../failures/Failure';
import {pointsToQuote} from '../../../failures/locateFailure';
import {userFrames} from '../../../failures/stack';
import type {SourcePoint} from '../../../model/testFile';
import {ErrorView} from '../../components/ErrorView';
import {useBlock} from '../data/blocks';
import type {PageRun} from '../data/loadRun';
import {useEnhancements} from '../enhancements';
import type {LocatedErrors} from './subject';

function useExcerpt(run: PageRun, point?: SourcePoint): CodeExcerpt | undefined {
  const source = useBlock<string>(point && run.frameSources.get(point.path));
  return point && source !== undefined ? excerptAt(point, linesOfSource(source)) : undefined;
}

/** The code that an error points at. An error without a location uses its first frame whose source the page has. */
export function useCode(run: PageRun, {errors, failedAt, testPath}: LocatedErrors): CodeExcerpt[] {
  const location =
    failedAt ?? [...userFrames(errors[0] ?? '')].find(({point}) => run.frameSources.has(point.path))?.point;
  const [first, second] = location ? pointsToQuote(errors, location, testPath) : [];
  return [useExcerpt(run, first), useExcerpt(run, second)].filter(excerpt => excerpt !== undefined);
}

function ErrorWithCode({run, ...located}: LocatedErrors & {run: PageRun}) {
  return <ErrorView error={located.errors[0] ?? ''} code={useCode(run, located)} {...useEnhancements(run)} />;
}

/** The location is that of the first error. */
export function Errors({run, errors, failedAt, testPath}: LocatedErrors & {run: PageRun}) {
  return (
    <>
      {errors.map((error, index) => (
        <ErrorWithCode
          run={run}
          errors={[error]}
          failedAt={index === 0 ? failedAt : undefined}
          testPath={testPath}
        />
      ))}
    </>
  );
}

import type {FileRun, TestOutcome} from './Experiments';

/** A failure outside the tests has a test without a name. */
export interface Failure {
  run: FileRun;
  test: TestOutcome;
}

export type Failures = Map<string, Failure>;

export const keyOfFailure = ({run, test}: Failure): string =>
  JSON.stringify([run.file, run.project, test.name]);

export function failuresIn(runs: FileRun[]): Failures {
  const failures = runs.flatMap(run => {
    const ofFile = {ancestors: [], title: '', name: '', error: run.error};
    return [...run.tests, ofFile].flatMap(test => (test.error === undefined ? [] : {run, test}));
  });
  return new Map(failures.map(failure => [keyOfFailure(failure), failure]));
}

export const only = (failures: Failures, isChosen: (failure: Failure, key: string) => boolean): Failures =>
  new Map([...failures].filter(([key, failure]) => isChosen(failure, key)));

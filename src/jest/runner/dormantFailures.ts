// A failure may end because the user has mended another test file. That file may go back, as after `git stash pop`, while the
// pass of the first one could still be reused. So the failure is kept with that pass.
import type {DormantFailure, EarlierFailure} from '../../reuse/Entry';
import type {Decision, ProjectReuse} from './ProjectReuse';

/** The plans of one test file, in each project of this run. */
type Copies = readonly {test: {path: string}; project: {reuse?: ProjectReuse}}[] | undefined;

function isAsInRun(copies: Copies, isChosen: (runStart: number) => boolean): boolean {
  return copies?.every(({test, project}) => project.reuse?.isAsInRun(test.path, isChosen)) ?? false;
}

export const isAsInFailure = (copies: Copies, failure: EarlierFailure): boolean =>
  !failure.isCompanyUnrecorded && isAsInRun(copies, runStart => runStart <= failure.runStart);

/** The failure, if it counts again, with the company that the file has to meet. */
export function revived(
  dormant: DormantFailure,
  plansByPath: ReadonlyMap<string, Copies>,
): EarlierFailure | undefined {
  const changed = Object.keys(dormant.clearedIn).filter(
    path =>
      plansByPath.has(path) &&
      !isAsInRun(plansByPath.get(path), runStart => runStart === dormant.clearedIn[path]),
  );
  if (changed.length === 0) return undefined;
  if (changed.some(path => isAsInFailure(plansByPath.get(path), dormant))) return dormant;
  // Otherwise one flaky failure would make most files run after each further edit.
  const changedOf = (paths: string[]): string[] => paths.filter(path => changed.includes(path));
  return {...dormant, beside: changedOf(dormant.beside), after: changedOf(dormant.after)};
}

/** What to keep with a pass. `changedCompany` are the files that it has just met, and that are not as they were in its failure. */
export function dormantAfterPass(
  {decision, revivedFailure}: {decision: Decision; revivedFailure?: EarlierFailure},
  changedCompany: string[],
  runStart: number,
): DormantFailure | undefined {
  const {dormant} = decision;
  const failure = dormant ?? (decision.pass ? undefined : decision.failure);
  const metAgain = revivedFailure ? [...revivedFailure.beside, ...revivedFailure.after] : [];
  const cleared = [...changedCompany, ...metAgain.filter(path => dormant?.clearedIn[path] !== undefined)];
  if (!failure || cleared.length === 0) return dormant;
  const clearedNow = Object.fromEntries(cleared.map(path => [path, runStart]));
  return {...failure, clearedIn: {...dormant?.clearedIn, ...clearedNow}};
}

// Finds the tests of a file that can fail, and has each of them diagnosed.
import {unique} from '../base/records';
import type {Diagnosis, FileSurvey} from './Diagnosis';
import {diagnoseTest, outcomeIn, type Search, type Subject} from './diagnoseTest';
import type {Experiments, FileRun, Setup} from './Experiments';

/** Where a test has failed already, the runs go to explaining that, unless the others need only a few. */
const MAX_PARTS_BESIDE_FAILURE = 4;

export interface Request {
  runs: number;
  /** Chooses the tests to diagnose. The others run too, because they may be the cause. */
  pattern?: RegExp;
  order: Pick<Setup, 'seed' | 'randomize'>;
  timeZones: string[];
  stress?: boolean;
  onDiagnosis: (diagnosis: Diagnosis) => void;
}

function subjectsIn(runs: FileRun[][], pattern?: RegExp): Subject[] {
  const subjects = new Map<string, Subject>();
  for (const run of runs) {
    run.forEach(({tests}, project) => {
      const counts = new Map<string, number>();
      for (const {name} of tests) {
        const namesakes = counts.get(name) ?? 0;
        counts.set(name, namesakes + 1);
        if (pattern?.test(name) !== false) {
          subjects.set(`${project} ${namesakes} ${name}`, {name, namesakes, project});
        }
      }
    });
  }
  return [...subjects.values()];
}

const failsIn = (runs: FileRun[][], subject: Subject): boolean =>
  runs.some(run => outcomeIn(run, subject)?.error !== undefined);

/** Shuffled runs are equal only with one seed. This tries new seeds until a test fails, and keeps that seed. */
async function settleOrder(experiments: Experiments, {order, runs, pattern}: Request): Promise<Setup> {
  if (order.seed !== undefined) return order;
  for (let count = 1; count <= runs; count++) {
    const latest = (await experiments.repeat(order, count)).slice(count - 1, count);
    const {isShuffled, seed} = latest[0]?.[0] ?? {};
    if (!isShuffled) break;
    if (subjectsIn(latest, pattern).some(subject => failsIn(latest, subject))) return {seed, randomize: true};
  }
  return order;
}

/**
 * The tests are numbered from 1, and each part has those with one bit of their number set. So for any two tests, some
 * part has the later one without the earlier one, and 7 parts do that for 100 tests.
 */
function partsOf(names: string[]): string[][] {
  const bits = Math.ceil(Math.log2(names.length + 1));
  return Array.from({length: bits}, (_, bit) => names.filter((_name, i) => ((i + 1) >> bit) & 1));
}

export async function diagnoseFile(experiments: Experiments, request: Request): Promise<FileSurvey> {
  const {runs, pattern, timeZones, onDiagnosis} = request;
  const whole = await settleOrder(experiments, request);
  // A name that no test has should not cost all the runs.
  const firstRuns = await experiments.repeat(whole, 1);
  const hasNothingToRun =
    subjectsIn(firstRuns, pattern).length === 0 && firstRuns.flat().every(run => !run.error);
  const stressed = request.stress && !hasNothingToRun ? {...whole, isStressed: true} : undefined;
  // They take turns at going first, so that nothing else that changes over time, or with each run, looks like load.
  for (let count = 1; stressed && count <= runs; count++) {
    for (const setup of count % 2 ? [whole, stressed] : [stressed, whole]) {
      await experiments.repeat(setup, count);
    }
  }
  const wholeRuns = hasNothingToRun ? firstRuns : await experiments.repeat(whole, runs);
  const subjects = subjectsIn(wholeRuns, pattern);
  const search: Search = {experiments, runs, whole, stressed, timeZones, lastCauses: []};

  let passing = subjects;
  const diagnoseFailuresOf = async (setup: Setup): Promise<void> => {
    const itsRuns = await experiments.repeat(setup, 1);
    const failing = passing.filter(subject => failsIn(itsRuns, subject));
    passing = passing.filter(subject => !failing.includes(subject));
    for (const subject of failing) onDiagnosis(await diagnoseTest(subject, setup, search));
  };
  await diagnoseFailuresOf(whole);
  if (stressed) await diagnoseFailuresOf(stressed);

  const {isShuffled, seed} = wholeRuns[0]?.[0] ?? {};
  const order = isShuffled ? {seed, randomize: true} : whole;
  const allParts = partsOf(unique(passing.map(({name}) => name)));
  const goesOn = passing.length === subjects.length || allParts.length <= MAX_PARTS_BESIDE_FAILURE;
  const parts = goesOn ? allParts : [];
  for (const names of parts) await diagnoseFailuresOf({...order, names});
  const triedZones: string[] = [];
  for (const timeZone of goesOn ? timeZones : []) {
    if (passing.length === 0 || !(await experiments.tryTimeZone({...order, timeZone}))) break;
    triedZones.push(timeZone);
    await diagnoseFailuresOf({...order, timeZone});
  }
  // A test whose title changes is a new subject in each run.
  const tests = wholeRuns.reduce((most, run) => Math.max(most, subjectsIn([run], pattern).length), 0);
  return {tests, wholeRuns, partRuns: parts.length, stressedRuns: stressed ? runs : 0, timeZones: triedZones};
}

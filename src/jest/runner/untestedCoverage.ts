// The empty coverage of an untested file is stored like the result of a test file, so that an unchanged run transforms nothing.
import {createRequire} from 'node:module';
import type {TestResult} from '@jest/reporters';
import {cached} from '../../base/records';
import {join} from '../../io/realFs';
import {jestsCoverageWorker, newCoverageWorkers, type UntestedFile} from '../internals/untestedFiles';
import type {UntestedFileJob, UntestedFileReport, UntestedFileWorker} from '../protocol/UntestedFileJob';
import type {Plan, Project} from './Plan';
import type {RunSetup} from './RunSetup';
import {choosesOrShufflesTests} from './runSettings';

const WORKER = join(__dirname, 'build', 'untestedFileWorker.js');

/** Takes the place of a test file's path in the store. */
const nameInStore = ({path}: UntestedFile): string => `${path} untested`;

/** Undefined if there is none that still holds. */
async function storedCoverageOf(
  file: UntestedFile,
  {reuse, results, whyAllRun}: Project,
): Promise<object | null | undefined> {
  const decision = whyAllRun ? undefined : await reuse?.decide(nameInStore(file));
  const kept = decision?.pass && results.get(decision.pass.shared);
  return kept && (Object.values(kept.result.coverage ?? {})[0] ?? null);
}

function store(
  file: UntestedFile,
  {coverage, inputs, typeOutlines}: UntestedFileReport,
  project: Project,
): void {
  const {reuse, results, today} = project;
  today?.types.learn(typeOutlines);
  if (!reuse || !inputs || reuse.assess(inputs).obstacle) return;
  const result = {coverage: coverage && {[file.path]: coverage}} as TestResult;
  project.store.add(nameInStore(file), () => ({
    outcome: 'passed',
    inputs: reuse.putInputs(inputs),
    shared: results.put({result, ms: 0}),
  }));
}

/** Jest handles the files that the result lacks, and prints the error of one that cannot be transformed. */
export async function findUntestedCoverage(
  files: UntestedFile[],
  plans: Plan[],
  {config: globalConfig, runnerContext, isInBand}: RunSetup,
): Promise<Map<UntestedFile, object | null>> {
  const projects = new Map(plans.map(({test, project}) => [test.context, project]));
  const found = new Map<UntestedFile, object | null>();
  const missing: [UntestedFile, Project][] = [];
  for (const file of files) {
    const project = projects.get(file.context);
    if (!project?.reuse || choosesOrShufflesTests(globalConfig)) continue;
    const coverage = await storedCoverageOf(file, project).catch(() => undefined);
    if (coverage === undefined) missing.push([file, project]);
    else found.set(file, coverage);
  }
  if (missing.length === 0) return found;

  const context = {
    changedFiles: runnerContext.changedFiles && [...runnerContext.changedFiles],
    sourcesRelatedToTestsInChangedFiles: runnerContext.sourcesRelatedToTestsInChangedFiles && [
      ...runnerContext.sourcesRelatedToTestsInChangedFiles,
    ],
  };
  const isInThisProcess = isInBand && globalConfig.maxWorkers <= 1;
  const count = Math.max(1, Math.min(globalConfig.maxWorkers, missing.length));
  const workers = isInThisProcess
    ? undefined
    : newCoverageWorkers<UntestedFileWorker>(WORKER, count, globalConfig);
  const exported = workers ?? (createRequire(__filename)(WORKER) as UntestedFileWorker);
  const modulesThatAddGlobals = cached(async (project: Project) => {
    const testPaths = plans.flatMap(plan => (plan.project === project ? plan.test.path : []));
    return (await project.reuse?.modulesThatAddGlobals(testPaths)) ?? [];
  });
  // In this process, plain Jest would check the file against the global types that all tests have loaded, the reused ones too.
  const retryWithGlobals = async (job: UntestedFileJob, project: Project) => {
    const preceding = isInThisProcess ? await modulesThatAddGlobals(project) : [];
    if (preceding.length === 0) return undefined;
    return exported.worker({...job, preceding, config: {...job.config, cache: false}});
  };
  const work = async (): Promise<void> => {
    for (let next = missing.pop(); next; next = missing.pop()) {
      const [file, project] = next;
      const job = {
        jestsWorker: jestsCoverageWorker(),
        path: file.path,
        config: project.context.config,
        globalConfig,
        context,
      };
      const first = await exported.worker(job).catch(() => undefined);
      if (first) store(file, first, project);
      const report = first ?? (await retryWithGlobals(job, project).catch(() => undefined));
      if (report) found.set(file, report.coverage ?? null);
    }
  };
  await Promise.all(Array.from({length: count}, work));
  await workers?.end();
  return found;
}

// The empty coverage of an untested file is stored like the result of a test file, so that an unchanged run transforms nothing.
import type {TestResult} from '@jest/reporters';
import {unique} from '../../base/records';
import type {UntestedFile} from '../internals/untestedFiles';
import type {ModuleReport} from '../protocol/ModuleJob';
import {ModuleWorkers} from './ModuleWorkers';
import {mayBeReused, type Plan, type Project} from './Plan';
import type {RunSetup} from './RunSetup';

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

function store(file: UntestedFile, {coverage, inputs}: ModuleReport, project: Project): void {
  const {reuse, results} = project;
  if (!reuse || !project.storesPasses || !inputs || reuse.assess(inputs).obstacle) return;
  const result = {coverage: coverage && {[file.path]: coverage}} as TestResult;
  project.store.add(nameInStore(file), () => ({
    outcome: 'passed',
    inputs: reuse.putInputs(inputs),
    shared: results.put({result, ms: 0}),
  }));
}

/**
 * What plain Jest would have given ts-jest before this file, with global types that the file may need: the modules of the tests
 * that ran in the same process, and the untested files before it. Here, some of those have been reused.
 */
function modulesBefore(file: UntestedFile, files: UntestedFile[], plans: Plan[]): string[] {
  const ofTests = plans
    .filter(({test}) => test.context === file.context)
    .flatMap(
      plan =>
        plan.project.reuse?.checkedModulesOf(
          plan.test.path,
          mayBeReused(plan) ? plan.decision.pass : undefined,
        ) ?? [],
    );
  const untested = files.slice(0, files.indexOf(file)).filter(({context}) => context === file.context);
  return unique([...ofTests, ...untested.map(({path}) => path)]);
}

/** Jest handles the files that the result lacks, and prints the error of one that cannot be transformed. */
export async function findUntestedCoverage(
  files: UntestedFile[],
  plans: Plan[],
  setup: RunSetup,
): Promise<Map<UntestedFile, object | null>> {
  const projects = new Map(plans.map(({test, project}) => [test.context, project]));
  const found = new Map<UntestedFile, object | null>();
  const missing: [UntestedFile, Project][] = [];
  for (const file of files) {
    const project = projects.get(file.context);
    // Even where nothing is stored, ts-jest must see the configuration that the tests had, or it starts another compiler.
    if (!project || project.context === file.context) continue;
    const coverage = await storedCoverageOf(file, project).catch(() => undefined);
    if (coverage === undefined) missing.push([file, project]);
    else found.set(file, coverage);
  }
  if (missing.length === 0) return found;

  const isInThisProcess = setup.isInBand && setup.config.maxWorkers <= 1;
  const workers = new ModuleWorkers(setup, {jobCount: missing.length, isInThisProcess});
  const retryWithGlobals = async (file: UntestedFile, project: Project) => {
    const earlier = modulesBefore(file, files, isInThisProcess ? plans : []);
    const preceding = (await project.today?.types.thoseThatAddGlobals(earlier)) ?? [];
    if (preceding.length === 0) return undefined;
    const config = {...project.context.config, cache: false};
    return workers.run('coverUntested', project, file.path, {preceding, config});
  };
  await workers.forEach(missing, async ([file, project]) => {
    const first = await workers.run('coverUntested', project, file.path, {});
    if (first) store(file, first, project);
    const report = first ?? (await retryWithGlobals(file, project).catch(() => undefined));
    if (report) found.set(file, report.coverage ?? null);
  });
  await workers.end();
  return found;
}

import {unique} from '../../../base/records';
import {ModuleWorkers} from '../ModuleWorkers';
import type {Plan} from '../Plan';
import type {RunSetup} from '../RunSetup';
import {differsInBand} from '../runSettings';
import {startTrackingInBand, whyUntrackedInBand} from '../trackingInBand';

/** A new worker takes about as long to load a transformer as that takes for this many modules. */
const FEW_MODULES = 3;

/** Where the plans' changed modules are transformed. A few are quickest in this process, in which Jest has loaded the transformers. */
export async function workersFor(plans: Plan[], setup: RunSetup): Promise<ModuleWorkers> {
  const {config, isInBand, isFirstRun} = setup;
  const jobCount = unique(
    plans.flatMap(({decision}) => decision.editedPasses?.flatMap(({paths}) => paths) ?? []),
  ).length;
  const projects = unique(plans.map(({test}) => test.context.config));
  // A compiler would keep what it has checked, and so not start as it does in a run of plain Jest.
  const checksTypes = plans.some(({project, decision}) =>
    decision.editedPasses?.some(({entry}) => project.reuse?.hasTypes(entry)),
  );
  // An earlier run or another project may have left this process unlike a worker.
  const isLikeWorker =
    isFirstRun &&
    config.projects.length <= 1 &&
    !projects.some(project => differsInBand(config, project) || whyUntrackedInBand(project, config));
  const isInThisProcess = !checksTypes && (isInBand || (isLikeWorker && jobCount <= FEW_MODULES));
  if (isInThisProcess) await startTrackingInBand(projects, config);
  return new ModuleWorkers(setup, {jobCount, isInThisProcess});
}

// The runner uses this in place of Jest's own worker for the coverage of untested files, to know what that depends on.
import {createRequire} from 'node:module';
import {unwrap} from '../../../coverage/unwrap';
import type {FileCoverage} from '../../../model/coverage';
import type {TrackingModule} from '../../protocol/TrackingSettings';
import type {UntestedFileJob, UntestedFileReport} from '../../protocol/UntestedFileJob';

export async function worker({
  jestsWorker,
  preceding = [],
  ...job
}: UntestedFileJob): Promise<UntestedFileReport> {
  const load = createRequire(jestsWorker);
  // This loads the tracking runtime, which is the project's first transformer.
  const {createScriptTransformer} = load('@jest/transform') as typeof import('@jest/transform');
  const transformer = await createScriptTransformer(job.config);
  for (const module of preceding) {
    await transformer.transformAsync(module, {collectCoverage: false} as never).catch(() => undefined);
  }
  const tracking = (load(job.config.runtime ?? '') as {default: TrackingModule}).default;
  const jests = load(jestsWorker) as {worker(job: object): Promise<{coverage: FileCoverage} | null>};
  const [result, recorded] = await tracking.record(job.config, job.path, () => jests.worker(job));
  return {...recorded, coverage: result ? unwrap(result.coverage) : undefined};
}

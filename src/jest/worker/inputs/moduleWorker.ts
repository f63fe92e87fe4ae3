import {createRequire} from 'node:module';
import vm from 'node:vm';
import {coverageHeaderOf} from '../../../coverage/coverageHeader';
import {unwrap} from '../../../coverage/unwrap';
import type {FileCoverage} from '../../../model/coverage';
import type {ModuleJob, ModuleWorker} from '../../protocol/ModuleJob';
import type {TrackingModule} from '../../protocol/TrackingSettings';

async function prepare({jestsWorker, config, preceding = []}: ModuleJob) {
  const load = createRequire(jestsWorker);
  // This loads the tracking runtime, which is the project's first transformer.
  const {createScriptTransformer} = load('@jest/transform') as typeof import('@jest/transform');
  const transformer = await createScriptTransformer(config);
  for (const module of preceding) {
    await transformer.transformAsync(module, {collectCoverage: false} as never).catch(() => undefined);
  }
  const tracking = (load(config.runtime ?? '') as {default: TrackingModule}).default;
  return {load, transformer, tracking};
}

export const coverUntested: ModuleWorker['coverUntested'] = async job => {
  const {load, tracking} = await prepare(job);
  const jests = load(job.jestsWorker) as {worker(job: object): Promise<{coverage: FileCoverage} | null>};
  const [result, recorded] = await tracking.record(job.config, job.path, () => jests.worker(job));
  return {...recorded, coverage: result ? unwrap(result.coverage) : undefined};
};

export const outline: ModuleWorker['outline'] = async job => {
  const {path, config, globalConfig, context, syntax, isWhole} = job;
  const {transformer, tracking} = await prepare(job);
  const {changedFiles, sourcesRelatedToTestsInChangedFiles: related} = context;
  const options = {
    ...syntax,
    changedFiles: changedFiles && new Set(changedFiles),
    collectCoverage: true,
    collectCoverageFrom: globalConfig.collectCoverageFrom,
    coverageProvider: globalConfig.coverageProvider,
    globalRootDir: globalConfig.rootDir,
    sourcesRelatedToTestsInChangedFiles: related && new Set(related),
  } as Parameters<typeof transformer.transform>[1];
  const transform = async () =>
    syntax.supportsStaticESM
      ? transformer.transformAsync(path, options)
      : transformer.transform(path, options);
  const [{code}, recorded] = await tracking.record(config, path, transform, {isWhole});
  // Node rejects some code that a transformer accepts, such as a faulty regular expression, even if it never runs.
  if (syntax.supportsStaticESM) new vm.SourceTextModule(code);
  else vm.compileFunction(code);
  return {...recorded, coverage: coverageHeaderOf(code)?.readEntry()};
};

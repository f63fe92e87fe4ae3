import {createRequire} from 'node:module';
import {join} from '../../io/realFs';
import {jestsCoverageWorker, newCoverageWorkers} from '../internals/untestedFiles';
import type {ModuleJob, ModuleReport, ModuleWorker} from '../protocol/ModuleJob';
import type {Project} from './Plan';
import {variablesOfTests} from './runSettings';
import type {RunSetup} from './RunSetup';

const WORKER = join(__dirname, 'build', 'moduleWorker.js');

type Details<Method extends keyof ModuleWorker> = Omit<Parameters<ModuleWorker[Method]>[0], keyof ModuleJob> &
  Partial<ModuleJob>;

/** Has work done on single modules, by workers or in this process. */
export class ModuleWorkers {
  readonly #setup: RunSetup;
  readonly #count: number;
  /** As they were before. The workers of the tests must not inherit what we or a transformer set. */
  readonly #variables?: NodeJS.ProcessEnv;
  #workers?: ModuleWorker & {end(): Promise<unknown>};

  constructor(setup: RunSetup, {jobCount, isInThisProcess}: {jobCount: number; isInThisProcess: boolean}) {
    this.#setup = setup;
    if (isInThisProcess && !setup.isInBand) this.#variables = {...process.env};
    // A transformer may tell by this that it works for Jest.
    if (isInThisProcess) Object.assign(process.env, variablesOfTests(setup), {JEST_WORKER_ID: '1'});
    this.#count = isInThisProcess ? 0 : Math.max(1, Math.min(setup.config.maxWorkers, jobCount));
  }

  /** For work that runs jobs. While one is observed in this process, anything else here would count as its input, and so waits. */
  async forEach<Item, Result>(
    items: readonly Item[],
    work: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    if (this.#count > 0) return Promise.all(items.map(work));
    const results: Result[] = [];
    for (const item of items) results.push(await work(item));
    return results;
  }

  /** Undefined if the job fails. The module's error is left for Jest to find. */
  async run<Method extends keyof ModuleWorker>(
    method: Method,
    project: Project,
    path: string,
    details: Details<Method>,
  ): Promise<ModuleReport | undefined> {
    const {changedFiles, sourcesRelatedToTestsInChangedFiles: related} = this.#setup.runnerContext;
    const job: ModuleJob = {
      jestsWorker: jestsCoverageWorker(),
      path,
      config: project.context.config,
      globalConfig: this.#setup.config,
      context: {
        changedFiles: changedFiles && [...changedFiles],
        sourcesRelatedToTestsInChangedFiles: related && [...related],
      },
      ...details,
    };
    const worker = this.#start();
    const report = await worker[method](job as never).catch(() => undefined);
    project.today?.types.learn(report?.typeOutlines);
    return report;
  }

  async end(): Promise<void> {
    if (this.#variables) {
      for (const name of Object.keys(process.env)) if (!(name in this.#variables)) delete process.env[name];
      Object.assign(process.env, this.#variables);
    }
    await this.#workers?.end();
  }

  #start(): ModuleWorker {
    if (this.#count === 0) return createRequire(__filename)(WORKER) as ModuleWorker;
    const {config} = this.#setup;
    return (this.#workers ??= newCoverageWorkers<ModuleWorker>(
      WORKER,
      ['coverUntested', 'outline'],
      this.#count,
      config,
    ));
  }
}

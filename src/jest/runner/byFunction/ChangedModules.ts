import {getOrCreate} from '../../../base/records';
import {readBytes} from '../../../io/realFs';
import type {FileCoverage} from '../../../model/coverage';
import type {Origin, Outline} from '../../../reuse/functions/Outline';
import type {Input} from '../../../reuse/Input';
import type {ShelvedList} from '../../../reuse/Shelf';
import type {ModuleWorkers} from '../ModuleWorkers';
import type {Project} from '../Plan';

/** A changed module, as a test file would load it today. */
export interface TodaysModule {
  outline: Outline;
  /** With no hits. */
  coverage?: FileCoverage;
  /** All that its transform depends on. */
  inputs: ShelvedList<Input>;
}

/** Looks at each of a project's changed modules only once, however many test files load it. */
export class ChangedModules {
  readonly #project: Project;
  readonly #workers: ModuleWorkers;
  readonly #outlines = new Map<string, Outline | undefined>();
  readonly #today = new Map<string, Promise<TodaysModule | undefined>>();
  readonly #names = new Map<string, Promise<string | undefined>>();

  constructor(project: Project, workers: ModuleWorkers) {
    this.#project = project;
    this.#workers = workers;
  }

  /** Undefined if the store has lost it. */
  outlineNamed(name = ''): Outline | undefined {
    return getOrCreate(this.#outlines, name, () => this.#project.store.store.shared.get<Outline>(name));
  }

  /** Each is undefined if it cannot be transformed, as for a type error, or not be outlined in the same way as before. */
  today(edits: {path: string; before?: Outline}[]): Promise<(TodaysModule | undefined)[]> {
    return this.#workers.forEach(edits, async ({path, before}) => before && this.#versionOf(path, before));
  }

  #versionOf(path: string, {syntax, isWhole}: Outline): Promise<TodaysModule | undefined> {
    return getOrCreate(this.#today, JSON.stringify([path, syntax, isWhole]), async () => {
      const {reuse, today, context} = this.#project;
      if (!reuse) return undefined;
      // A check of types depends on what the compiler has seen before, so this one must not serve a test file from the cache.
      const {setupFiles, setupFilesAfterEnv} = context.config;
      const forTypes = today?.types.areChecked && {
        preceding: [...setupFiles, ...setupFilesAfterEnv].filter(file => /\.[cm]?tsx?$/.test(file)),
        config: {...context.config, cache: false},
      };
      const report = await this.#workers.run('outline', this.#project, path, {syntax, isWhole, ...forTypes});
      if (!report?.inputs || reuse.assess(report.inputs).obstacle) return undefined;
      const [name] = this.#project.store.putOutlines(report.inputs.inputs);
      const outline = this.outlineNamed(name);
      return outline && {outline, coverage: report.coverage, inputs: reuse.putInputs(report.inputs)};
    });
  }

  functionNameAt(path: string, {line, column}: Origin): Promise<string | undefined> {
    return getOrCreate(this.#names, `${path}:${line}:${column}`, async () => {
      const {functionNameAt} = await import('../../../syntax/functionNameAt');
      return functionNameAt(readBytes(path).toString(), path, line, column);
    });
  }
}

// The worker's half of `profileImports`. It runs while tests do, so it uses nothing that a test could have stubbed.
import {getOrCreate} from '../../../base/records';
import {
  addImporter,
  ANY_TEST_FILE,
  emptyCost,
  PACKAGE_PREFIX,
  type ImportProfile,
  type ModuleCost,
} from '../../../model/imports';
import {testPathOf, watchModuleLoads, type ModuleLoad} from '../../internals/runtime';
import type {FileReport} from '../../protocol/FileReport';
import type {Probe, RunningFile} from '../RunningFile';

// With a frame of ours for every import, a long chain of them would overflow the stack where plain Jest passes.
const MAX_DEPTH = 50;
const TOO_DEEP = `profileImports times imports ${MAX_DEPTH} levels deep. The time of deeper ones counts as their importer's own.`;
const ES_MODULES_NOT_TIMED =
  'profileImports cannot time native ES modules, so the slowest imports leave them out.';

const nowNs = process.hrtime.bigint.bind(process.hrtime);
const msSince = (startNs: bigint): number => Number(nowNs() - startNs) / 1e6;

// This captures the name of the innermost package, with its scope if it has one.
const PACKAGE_NAME = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** A module of a package stands for the whole package. Any other keeps its absolute path. */
function entryPathOf(file: string): string {
  const name = PACKAGE_NAME.exec(file)?.[1];
  return name ? PACKAGE_PREFIX + name.replace('\\', '/') : file;
}

interface OpenLoad {
  cost: ModuleCost;
  /** The time so far of the modules that it has imported. */
  importsMs: number;
  isTransformed?: boolean;
}

/** Times the modules that one test file loads. */
export class ImportProfiler implements Probe {
  readonly #profile: ImportProfile = new Map();
  /** The modules that are being loaded. Each was imported by the one before it. */
  readonly #openLoads: OpenLoad[] = [];
  readonly #testPath?: string;
  readonly #file: RunningFile;

  constructor(file: RunningFile) {
    this.#file = file;
    this.#testPath = testPathOf(file.runtime);
    file.onTransform(({isEsModule}) =>
      isEsModule ? file.noteProblem(ES_MODULES_NOT_TIMED) : {onEnd: this.#startTransform()},
    );
    watchModuleLoads(file.runtime, MAX_DEPTH, load => this.#startLoad(load));
  }

  finish(): Partial<FileReport> {
    return {imports: this.#profile};
  }

  #startLoad({path, from, specifier}: ModuleLoad): () => void {
    const entryPath = entryPathOf(path);
    // The test file is no import, so its cost is not kept.
    const cost = path === this.#testPath ? emptyCost() : getOrCreate(this.#profile, entryPath, emptyCost);
    cost.testFiles = 1;
    // The time of a package's inner modules is already part of the time of the module that was imported first.
    const isOutermost = !this.#openLoads.some(open => open.cost === cost);
    const load: OpenLoad = {cost, importsMs: 0};
    this.#openLoads.push(load);
    const startNs = nowNs();
    return () => {
      const elapsedMs = msSince(startNs);
      this.#openLoads.pop();
      cost.selfMs += Math.max(0, elapsedMs - load.importsMs);
      if (isOutermost) {
        cost.totalMs += elapsedMs;
        const importerPath = entryPathOf(from);
        if (specifier !== undefined && importerPath !== entryPath) {
          const key = from === this.#testPath ? ANY_TEST_FILE : importerPath;
          addImporter(cost, key, {path: importerPath, specifier, count: 1, ms: elapsedMs});
        }
      }
      const importer = this.#openLoads.at(-1);
      if (importer) importer.importsMs += elapsedMs;
    };
  }

  #startTransform(): () => void {
    const load = this.#openLoads.at(-1);
    // A second transform within one load is that of a module whose load is not watched.
    if (load?.isTransformed && this.#openLoads.length === MAX_DEPTH) this.#file.noteProblem(TOO_DEEP);
    if (load) load.isTransformed = true;
    const startNs = nowNs();
    return () => {
      if (load) load.cost.transformMs += msSince(startNs);
    };
  }
}

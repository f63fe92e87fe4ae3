import vm from 'node:vm';
import {vmContextOf, type Transformed} from '../../internals/runtime';
import type {RunningFile} from '../RunningFile';
import {copyCoverageFaster} from './CoverageCopier';
import {CoverageLiterals, ENTRY_SOURCE} from './CoverageLiterals';
import {projectObstacle} from '../../protocol/projectObstacle';

const newCaches = (runId: string) => ({
  runId,
  literals: new CoverageLiterals(),
  /** Jest keeps one result of its transform for each version of a file. */
  shortened: new WeakMap<Transformed, Transformed>(),
});

type Caches = ReturnType<typeof newCaches>;

// The caches serve one run only, as each edit in watch mode would add to them.
let caches: Caches | undefined;

// A script's `let` is in scope in every module of the sandbox, but is no property of the global object, so a test
// that lists the globals does not find it. The sandbox's own JSON.parse makes objects of the sandbox's classes, as the
// coverage entry's object literal did. It is taken now, before a test can spy on it.
const DECLARE_ENTRY_SOURCE = new vm.Script(`let ${ENTRY_SOURCE};
  (jsonOf, outerParse) => {
    const parse = String(JSON.parse).includes('[native code]') ? JSON.parse : outerParse;
    ${ENTRY_SOURCE} = hash => parse(jsonOf(hash));
  }`);

type DeclareEntrySource = (jsonOf: (hash: string) => string, outerParse: typeof JSON.parse) => void;

function loadFaster(running: RunningFile, {literals, shortened}: Caches): void {
  const context = vmContextOf(running.runtime);
  // The jsdom environment of Jest 25 does not give its context.
  if (!context) return;
  const declare = DECLARE_ENTRY_SOURCE.runInContext(context) as DeclareEntrySource;
  declare(hash => literals.jsonOf(hash), JSON.parse);
  const shorten = (result: Transformed, file: string): Transformed => {
    if (typeof result.code !== 'string') return result;
    if (!shortened.has(result)) shortened.set(result, {...result, code: literals.shorten(result.code, file)});
    return shortened.get(result) ?? result;
  };
  running.onTransform(({file}) => ({change: result => shorten(result, file)}));
}

export function speedUpCoverage(file: RunningFile): void {
  if (projectObstacle(file.project)) return;
  const {runId} = file.settings;
  if (caches?.runId !== runId) caches = newCaches(runId);
  loadFaster(file, caches);
  copyCoverageFaster(file);
}

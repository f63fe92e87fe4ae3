import type {TestResult} from '@jest/reporters';
import {relativePath} from '../../base/paths';
import {callableFunctions, isCompilerHelper} from '../../coverage/attribution/callableFunctions';
import {idsOf} from '../../coverage/idsOf';
import {placeItems, type ItemLines} from '../../coverage/attribution/placeItems';
import {CoverageRecordTable} from '../../coverage/attribution/CoverageRecordTable';
import {unwrap} from '../../coverage/unwrap';
import type {FileCoverage} from '../../model/coverage';
import {
  MAX_RECORDED_STATEMENTS,
  RECORD_OVERHEAD,
  type CoverageByTestFile,
} from '../../model/coverageByTestFile';
import type {RunCoverage} from '../../model/run';
import type {FileTiming, TestFile} from '../../model/testFile';

const BITS_PER_CHAR = 15;

type Id = number | string;

/** One instrumented version of a module. */
interface Module extends Pick<FileCoverage, 'statementMap' | 'fnMap' | 'inputSourceMap'> {
  path: string;
  statements: Id[];
  functions: Id[];
  /** By which functions ran, and then which statements, as bits. */
  patterns: Map<string, TestFile[]>;
}

function bitsOf(counters: Record<string, number>, ids: readonly Id[]): string {
  let text = '';
  for (let start = 0; start < ids.length; start += BITS_PER_CHAR) {
    let bits = 0;
    for (let i = Math.min(ids.length, start + BITS_PER_CHAR) - 1; i >= start; i--) {
      bits = (bits << 1) | (counters[ids[i] as Id] ? 1 : 0);
    }
    text += String.fromCharCode(bits);
  }
  return text;
}

const charsFor = (ids: readonly Id[]): number => Math.ceil(ids.length / BITS_PER_CHAR);
const isSet = (bits: string, from: number, i: number): boolean =>
  ((bits.charCodeAt(from + Math.floor(i / BITS_PER_CHAR)) >> (i % BITS_PER_CHAR)) & 1) === 1;
const hasBits = (bits: string): boolean => /[^\0]/.test(bits);

/** Notes what each test file ran, from its own counters, which come before source maps. */
export class CoverageByTestFileRecorder {
  readonly #rootDir: string;
  readonly #modules = new Map<string, Module>();
  readonly #table = new CoverageRecordTable();
  #size = 0;

  constructor(rootDir: string) {
    this.#rootDir = rootDir;
  }

  /** Returns the file's counts of modules. */
  add(file: TestFile, {coverage, v8Coverage}: TestResult): FileTiming['modules'] {
    for (const {result} of v8Coverage ?? []) {
      // The script itself, the function that Jest wraps it in, and those invoked where they stand have no name.
      const called = result.functions.some(
        ({functionName: name, ranges}) =>
          ranges[0]?.count && name && !name.includes('<') && !isCompilerHelper(name),
      );
      this.#table.add(relativePath(this.#rootDir, result.url), {files: [file], called});
    }
    if (!coverage) return undefined;
    const counts = {loaded: 0, called: 0};
    for (const path in coverage) {
      const entry = unwrap<FileCoverage>(coverage[path] as FileCoverage);
      const module = this.#moduleOf(path, entry);
      const calls = bitsOf(entry.f, module.functions);
      const called = hasBits(calls);
      if (module.functions.length > 0) counts.loaded++;
      if (called) counts.called++;
      this.#note(module, file, calls + bitsOf(entry.s, module.statements), called);
    }
    return counts;
  }

  #moduleOf(path: string, entry: FileCoverage): Module {
    const key = entry.hash ?? path;
    let module = this.#modules.get(key);
    if (!module) {
      const {statementMap, fnMap, inputSourceMap} = entry;
      module = {
        path,
        statementMap,
        fnMap,
        inputSourceMap,
        statements: idsOf(entry.s),
        functions: callableFunctions(entry),
        patterns: new Map(),
      };
      this.#modules.set(key, module);
    }
    return module;
  }

  #note(module: Module, file: TestFile, bits: string, called: boolean): void {
    const known = module.patterns.get(bits);
    if (known) known.push(file);
    else if ((this.#size += module.statements.length + RECORD_OVERHEAD) <= MAX_RECORDED_STATEMENTS) {
      module.patterns.set(bits, [file]);
    } else this.#table.add(relativePath(this.#rootDir, module.path), {files: [file], called});
  }

  /** `final` is the run's coverage after source maps. An item counts only if it is there. */
  async finish(final: RunCoverage['files']): Promise<CoverageByTestFile | undefined> {
    const hasMaps = [...this.#modules.values()].some(module => module.inputSourceMap);
    const maps = hasMaps ? await import('../../coverage/attribution/startFinder') : undefined;
    for (const module of this.#modules.values()) {
      const find = module.inputSourceMap && maps?.startFinder(module.path, module.inputSourceMap);
      const places = placeItems(module, find, path => relativePath(this.#rootDir, path), final);
      for (const [bits, files] of module.patterns) this.#addPattern(module, places, bits, files);
    }
    this.#modules.clear();
    const traces = new Map([...this.#table.result()].filter(([path]) => final.has(path)));
    return traces.size > 0 ? {recordsBySource: traces} : undefined;
  }

  #addPattern(module: Module, places: Map<string, ItemLines>, bits: string, files: TestFile[]): void {
    const statementsAt = charsFor(module.functions);
    for (const [path, {statements, functions}] of places) {
      const lines: number[] = [];
      let isOrdered = true;
      for (let i = 0, last = 0; i < statements.length; i++) {
        const line = statements[i];
        if (!line || line === last || !isSet(bits, statementsAt, i)) continue;
        isOrdered &&= line > last;
        lines.push((last = line));
      }
      const ran = functions.filter((_, i) => isSet(bits, 0, i));
      if (lines.length === 0 && ran.length === 0) continue;
      this.#table.add(path, {
        files,
        called: ran.length > 0,
        lines: isOrdered ? lines : [...new Set(lines)].sort((a, b) => a - b),
        functions: ran,
      });
    }
  }
}

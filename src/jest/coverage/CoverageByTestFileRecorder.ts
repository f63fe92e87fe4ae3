import type {TestResult} from '@jest/reporters';
import {relativePath} from '../../base/paths';
import {callableFunctions, isCompilerHelper} from '../../coverage/attribution/callableFunctions';
import {CoverageRecordTable} from '../../coverage/attribution/CoverageRecordTable';
import {encodeHitBits, hasAnyHitBit, hitBitsLength, isHitBitSet} from '../../coverage/attribution/hitBits';
import {armsWithOwnLines, itemLinesBySource} from '../../coverage/attribution/itemLinesBySource';
import type {ItemLines, ModuleItems} from '../../coverage/attribution/itemLinesBySource';
import {counterIdsOf} from '../../coverage/counterIdsOf';
import {unwrap} from '../../coverage/unwrap';
import type {FileCoverage} from '../../model/coverage';
import {
  MAX_RECORDED_STATEMENTS,
  RECORD_OVERHEAD_STATEMENTS,
  type CoverageByTestFile,
} from '../../model/coverageByTestFile';
import type {RunCoverage} from '../../model/run';
import type {FileTiming, TestFile} from '../../model/testFile';

/** One instrumented version of a module. */
interface InstrumentedModule extends ModuleItems, Pick<FileCoverage, 'inputSourceMap'> {
  /**
   * Each key has one bit for each of the module's functions, then for each statement, and then for each arm. A set bit means that it ran.
   */
  testFilesByHitBits: Map<string, TestFile[]>;
}

type V8Function = NonNullable<TestResult['v8Coverage']>[number]['result']['functions'][number];

/**
 * Whether a test may have called this function. The script itself and Jest's wrapper around it run whenever the module loads. An
 * immediately invoked function counts, because V8 does not tell it from a callback.
 */
function wasCalledByTest({functionName, ranges: [range]}: V8Function): boolean {
  const isWholeScript = !functionName && range?.startOffset === 0;
  return (
    Boolean(range?.count) && !isWholeScript && !functionName.includes('<') && !isCompilerHelper(functionName)
  );
}

/** The lines on which an item ran, in ascending order and without repeats. */
function linesThatRan(statementLines: readonly number[], hitBits: string, firstChar: number): number[] {
  const lines: number[] = [];
  let previousLine = 0;
  let isAscending = true;
  for (let i = 0; i < statementLines.length; i++) {
    const line = statementLines[i];
    if (!line || line === previousLine || !isHitBitSet(hitBits, firstChar, i)) continue;
    if (line < previousLine) isAscending = false;
    lines.push(line);
    previousLine = line;
  }
  // Statements are usually in source order, which saves the sorting.
  return isAscending ? lines : [...new Set(lines)].sort((a, b) => a - b);
}

/**
 * Records which test files ran which lines. The counters in a test file's result refer to generated code, so they are
 * kept as bits during the run, and are turned into source lines once, in `finish`.
 */
export class CoverageByTestFileRecorder {
  readonly #rootDir: string;
  readonly #modules = new Map<string, InstrumentedModule>();
  readonly #records = new CoverageRecordTable();
  #recordedStatements = 0;

  constructor(rootDir: string) {
    this.#rootDir = rootDir;
  }

  /** Returns how many modules with functions the test file loaded and called. Only Babel's coverage gives those. */
  add(testFile: TestFile, {coverage, v8Coverage}: TestResult): FileTiming['modules'] {
    for (const {result} of v8Coverage ?? []) {
      this.#addWholeFileRecord(result.url, testFile, result.functions.some(wasCalledByTest));
    }
    if (!coverage) return undefined;

    const moduleCounts = {loaded: 0, called: 0};
    for (const path in coverage) {
      const entry = unwrap<FileCoverage>(coverage[path] as FileCoverage);
      const module = this.#moduleOf(path, entry);
      const functionBits = encodeHitBits(module.functionIds, id => entry.f[id]);
      const statementBits = encodeHitBits(module.statementIds, id => entry.s[id]);
      const called = hasAnyHitBit(functionBits);
      if (module.functionIds.length > 0) moduleCounts.loaded++;
      if (called) moduleCounts.called++;
      const armBits = encodeHitBits(module.arms, ({branchId, arm}) => entry.b[branchId]?.[arm]);
      this.#addHitBits(module, testFile, functionBits + statementBits + armBits, called);
    }
    return moduleCounts;
  }

  /**
   * `finalCoverage` is the run's coverage after source maps have been applied. Whatever it does not have is left out of
   * the result.
   */
  async finish(finalCoverage: RunCoverage['files']): Promise<CoverageByTestFile | undefined> {
    const hasSourceMaps = [...this.#modules.values()].some(module => module.inputSourceMap);
    const sourceMapSupport = hasSourceMaps
      ? await import('../../coverage/attribution/originalStartFinder')
      : undefined;
    const toRootRelative = (path: string): string => relativePath(this.#rootDir, path);

    for (const module of this.#modules.values()) {
      const findOriginalStart = module.inputSourceMap
        ? sourceMapSupport?.originalStartFinder(module.path, module.inputSourceMap)
        : undefined;
      const linesBySource = itemLinesBySource(module, findOriginalStart, toRootRelative, finalCoverage);
      for (const [hitBits, testFiles] of module.testFilesByHitBits) {
        this.#addLineRecords(module, linesBySource, hitBits, testFiles);
      }
    }
    this.#modules.clear();

    const recordsBySource = new Map([...this.#records.result()].filter(([path]) => finalCoverage.has(path)));
    return recordsBySource.size > 0 ? {recordsBySource} : undefined;
  }

  #moduleOf(path: string, entry: FileCoverage): InstrumentedModule {
    const key = entry.hash ?? path;
    let module = this.#modules.get(key);
    if (!module) {
      const {statementMap, fnMap, branchMap, inputSourceMap} = entry;
      module = {
        path,
        statementMap,
        fnMap,
        branchMap,
        inputSourceMap,
        statementIds: counterIdsOf(entry.s),
        functionIds: callableFunctions(entry),
        arms: armsWithOwnLines(entry),
        testFilesByHitBits: new Map(),
      };
      this.#modules.set(key, module);
    }
    return module;
  }

  #addHitBits(module: InstrumentedModule, testFile: TestFile, hitBits: string, called: boolean): void {
    const testFilesWithSameHits = module.testFilesByHitBits.get(hitBits);
    if (testFilesWithSameHits) {
      testFilesWithSameHits.push(testFile);
      return;
    }
    this.#recordedStatements += module.statementIds.length + RECORD_OVERHEAD_STATEMENTS;
    if (this.#recordedStatements <= MAX_RECORDED_STATEMENTS) {
      module.testFilesByHitBits.set(hitBits, [testFile]);
    } else {
      this.#addWholeFileRecord(module.path, testFile, called);
    }
  }

  #addWholeFileRecord(absolutePath: string, testFile: TestFile, called: boolean): void {
    this.#records.add(relativePath(this.#rootDir, absolutePath), {files: [testFile], called});
  }

  #addLineRecords(
    module: InstrumentedModule,
    linesBySource: Map<string, ItemLines>,
    hitBits: string,
    testFiles: TestFile[],
  ): void {
    const firstStatementChar = hitBitsLength(module.functionIds);
    const firstArmChar = firstStatementChar + hitBitsLength(module.statementIds);
    const thatRan = <Item>(items: Item[], firstChar: number): Item[] =>
      items.filter((_, i) => isHitBitSet(hitBits, firstChar, i));
    for (const [path, {statements, arms, functions: allFunctions}] of linesBySource) {
      const lines = linesThatRan(statements.lines, hitBits, firstStatementChar);
      lines.push(...linesThatRan(arms.lines, hitBits, firstArmChar));
      const starts = [
        ...thatRan(statements.starts, firstStatementChar),
        ...thatRan(arms.starts, firstArmChar),
      ];
      const functions = thatRan(allFunctions, 0);
      const record = {files: testFiles, called: functions.length > 0, lines, functions};
      this.#records.add(path, starts.length > 0 ? {...record, starts} : record);
    }
  }
}

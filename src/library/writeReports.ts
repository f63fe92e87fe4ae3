import {describeValue, isArray} from '../base/records';
import {CoverageMerger} from '../coverage/merge/CoverageMerger';
import {Remapper} from '../coverage/read/Remapper';
import type {CoverageReporterSpec, WriteReportsOptions} from '../coverage/reportSpecs';
import {writeIstanbulReports} from '../coverage/writeIstanbulReports';
import type {Collector} from './Collector';
import {warnOnConsole} from './warnOnConsole';

/** Writes the collected coverage with reporters of `istanbul-reports`, such as `text`, `html` and `lcov`. */
export function writeReports(
  collector: Collector,
  reporters: readonly CoverageReporterSpec[],
  options?: WriteReportsOptions,
): void {
  if (!isArray(reporters)) {
    throw new Error(
      `reporters must be an array such as ['text', 'lcov'], but is ${describeValue(reporters)}.`,
    );
  }
  const remapped = new Remapper().remap(Object.entries(collector.getFinalCoverage()), 'The coverage');
  // A source file can now have two coverage entries: one that was collected under its path, and one that was remapped
  // to it.
  const merger = new CoverageMerger();
  for (const [path, entry] of remapped.entries) merger.add(path, entry, 'the collector');
  const {files, warnings} = merger.result();
  for (const warning of [...remapped.warnings, ...warnings]) warnOnConsole(warning);
  writeIstanbulReports([...files], reporters, options);
}

import {deepCopy, mapValues} from '../base/records';
import {lineHits, summarizeFile} from '../coverage/summarize';
import {coverageEntriesOf, unwrap} from '../coverage/unwrap';
import {validateEntry} from '../coverage/read/validateEntry';
import {addVariant, resolveVariants} from '../coverage/merge/variants';
import type {Variant} from '../coverage/merge/variants';
import {addSummaries} from '../model/coverage';
import type {CoverageMapData, CoverageSummary, FileCoverage, PartialSummary} from '../model/coverage';
import {warnOnConsole} from './warnOnConsole';

type Statements = Pick<FileCoverage, 's' | 'statementMap' | 'l'>;

/** In YUI's terms, "covered" is what was instrumented and "called" is what ran. */
export interface YuiFileCoverage {
  lines: Record<string, number>;
  calledLines: number;
  coveredLines: number;
  functions: Record<string, number>;
  calledFunctions: number;
  coveredFunctions: number;
}

const hitsByLine = (file: Statements): Record<string, number> =>
  file.statementMap ? Object.fromEntries(lineHits(file)) : {...file.l};

/** Sets `l`, the hits by line. */
function addDerivedInfoForFile(file: Statements): void {
  file.l = hitsByLine(file);
}

function addDerivedInfo(coverage: Record<string, Statements>): void {
  Object.values(coverage).forEach(addDerivedInfoForFile);
}

function removeDerivedInfo(coverage: Record<string, Statements>): void {
  for (const file of Object.values(coverage)) delete file.l;
}

function blankSummary(): CoverageSummary {
  return addSummaries([]);
}

function summarizeFileCoverage(file: FileCoverage): CoverageSummary {
  return summarizeFile(file);
}

function summarizeCoverage(coverage: CoverageMapData): CoverageSummary {
  return addSummaries(coverageEntriesOf(coverage).map(([, file]) => summarizeFile(file)));
}

/** Adds the hit counts of two coverage objects for the same file. */
function mergeFileCoverage(first: FileCoverage, second: FileCoverage): FileCoverage {
  const path = first?.path || second?.path || 'the file';
  const variants: Variant[] = [];
  addVariant(variants, validateEntry(path, first && unwrap(first)), 'the first entry', 'sum');
  addVariant(variants, validateEntry(path, second && unwrap(second)), 'the second entry', 'sum');
  const {file, warning} = resolveVariants(path, variants, 'sum');
  if (warning) warnOnConsole(warning);
  return deepCopy(file);
}

function mergeSummaryObjects(...summaries: (PartialSummary | null | undefined)[]): CoverageSummary {
  return addSummaries(summaries.map(summary => summary ?? {}));
}

function toYUICoverage(coverage: CoverageMapData): Record<string, YuiFileCoverage> {
  return mapValues(unwrap(coverage), file => {
    const lines = hitsByLine(file);
    const functions = new Map<string, number>();
    for (const [id, hits] of Object.entries(file.f)) {
      const mapping = file.fnMap?.[id];
      const name = mapping ? `${mapping.name}:${mapping.line ?? mapping.loc.start.line}` : id;
      functions.set(name, (functions.get(name) ?? 0) + hits);
    }
    return {
      lines,
      calledLines: Object.values(lines).filter(Boolean).length,
      coveredLines: Object.keys(lines).length,
      functions: Object.fromEntries(functions),
      calledFunctions: Object.values(file.f).filter(Boolean).length,
      coveredFunctions: Object.keys(file.f).length,
    };
  });
}

/** Returns a copy in which each ignored statement, function or branch arm that has no hits has a count of 1. */
function incrementIgnoredTotals(file: FileCoverage): FileCoverage {
  const countIgnoredAsHit = (hits: number, mapping?: {skip?: boolean}): number =>
    hits === 0 && mapping?.skip ? 1 : hits;
  return {
    ...deepCopy(file),
    s: mapValues(file.s, (hits, id) => countIgnoredAsHit(hits, file.statementMap?.[id])),
    f: mapValues(file.f, (hits, id) => countIgnoredAsHit(hits, file.fnMap?.[id])),
    b: mapValues(file.b, (arms, id) =>
      arms.map((hits, arm) => countIgnoredAsHit(hits, file.branchMap?.[id]?.locations[arm])),
    ),
  };
}

/** Helpers for coverage objects. Only the three that add or remove `l`, the hits by line, change their argument. */
export const utils = {
  addDerivedInfo,
  addDerivedInfoForFile,
  removeDerivedInfo,
  blankSummary,
  summarizeFileCoverage,
  summarizeCoverage,
  mergeFileCoverage,
  mergeSummaryObjects,
  toYUICoverage,
  incrementIgnoredTotals,
};

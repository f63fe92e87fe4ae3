import {describeValue, isRecord} from '../base/records';
import {combineHitCounts} from '../coverage/counters';
import type {MergeStrategy} from '../coverage/counters';
import {METRICS} from '../model/coverage';

/** One file of a `{paths: [...]}` report, such as `{path, statements: {line: 10, pct: 80}}`. */
export interface PathCoverage {
  path: string;
  [metric: string]: Record<string, number> | string;
}

export interface PathReport {
  paths: PathCoverage[];
}

/** The numbers of one metric by their names, such as `line` and `pct`. */
type Figures = Map<string, number>;

/** Checks one item of `paths`. A negative figure is set to 0 in place, and `onNegative` is called for it. */
export function validatePathCoverage(
  value: unknown,
  index: number,
  onNegative: (path: string) => void,
): PathCoverage {
  if (!isRecord(value) || typeof value.path !== 'string' || value.path === '') {
    throw new Error(`paths[${index}] must be an object with a path`);
  }
  for (const [metric, figures] of Object.entries(value)) {
    if (!isRecord(figures)) {
      // A member that is neither an object nor a known metric, such as `path`, only describes the file.
      const isLabel = !(METRICS as readonly string[]).includes(metric);
      if (isLabel) continue;
      throw new Error(`${metric} of ${value.path} must be an object, but is ${describeValue(figures)}`);
    }
    for (const [name, figure] of Object.entries(figures)) {
      if (typeof figure !== 'number' || !Number.isFinite(figure)) {
        throw new Error(
          `${metric}.${name} of ${value.path} must be a number, but is ${describeValue(figure)}`,
        );
      }
      if (figure >= 0) continue;
      figures[name] = 0;
      onNegative(value.path);
    }
  }
  return value as PathCoverage;
}

/** Merges the files of `{paths: [...]}` reports, which have figures for each metric but no hit counts. */
export class PathReportMerger {
  readonly #files = new Map<string, Map<string, Figures>>();
  /** The labels of each file, that is, the members that are not objects of figures. */
  readonly #labels = new Map<string, Map<string, unknown>>();
  readonly #strategy: MergeStrategy;

  constructor(strategy: MergeStrategy) {
    this.#strategy = strategy;
  }

  add({path, ...metrics}: PathCoverage): void {
    const merged = this.#files.get(path) ?? new Map<string, Figures>();
    this.#files.set(path, merged);
    for (const [metric, figures] of Object.entries(metrics as Record<string, Record<string, number>>)) {
      if (!isRecord(figures)) {
        this.#addLabel(path, metric, figures);
        continue;
      }
      const mergedFigures = merged.get(metric) ?? new Map<string, number>();
      merged.set(metric, mergedFigures);
      for (const [name, figure] of Object.entries(figures)) {
        // Percentages cannot be added up. The merged coverage is at least the highest of them.
        const strategy = name === 'pct' ? 'max' : this.#strategy;
        mergedFigures.set(name, combineHitCounts(strategy, mergedFigures.get(name) ?? 0, figure));
      }
    }
  }

  result(): PathReport {
    const paths = [...this.#files.keys()].sort();
    return {paths: paths.map(path => this.#mergedFile(path))};
  }

  #mergedFile(path: string): PathCoverage {
    const labels = Object.fromEntries(this.#labels.get(path) ?? []) as Record<string, string>;
    const metrics = [...(this.#files.get(path) ?? [])].map(
      ([metric, figures]) => [metric, Object.fromEntries(figures)] as const,
    );
    return {path, ...labels, ...Object.fromEntries(metrics)};
  }

  /** Of two values, the one whose JSON sorts last is kept, so that the result does not depend on the inputs' order. */
  #addLabel(path: string, name: string, value: unknown): void {
    const labels = this.#labels.get(path) ?? new Map<string, unknown>();
    this.#labels.set(path, labels);
    if (!labels.has(name) || JSON.stringify(value) > JSON.stringify(labels.get(name))) {
      labels.set(name, value);
    }
  }
}

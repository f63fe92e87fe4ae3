import {createFileCoverage} from 'istanbul-lib-coverage';
import type {FileCoverageData} from 'istanbul-lib-coverage';
import {resolvePath} from '../../base/paths';
import {remember} from '../../base/records';
import {compareText} from '../../base/text';
import {parseAs} from '../../io/json/schema';
import type {FileCoverage} from '../../model/coverage';
import {validateEntry} from '../read/validateEntry';
import {convertScript} from './convertScript';
import {RangeTally} from './RangeTally';
import type {ScriptCode} from './script';
import {CODE, RANGES, SCRIPT} from './scriptSchemas';

interface Merging {
  tally: RangeTally;
  /** As JSON, which takes a fraction of the memory. */
  code?: string;
  sourcePaths: Set<string>;
  exact: boolean;
}

interface CheckedCode {
  json: string;
  sources: string[];
}

const sourcePath = (script: string, source: string): string => resolvePath(`${script}/..`, source);

function convert(script: string, {tally, code, exact}: Merging): [string, FileCoverage][] | undefined {
  if (!exact || code === undefined) return undefined;
  const parsed = JSON.parse(code) as ScriptCode;
  try {
    return convertScript(parsed, tally.total()).map((entry, i) => {
      const path = sourcePath(script, parsed.sources[i]?.path ?? '');
      // Merging ranges can give negative counts.
      return [path, validateEntry(path, {...entry, path}, {onNegative() {}})];
    });
  } catch {
    // Ranges that do not nest, or a broken source map: the converted entries are all there is.
    return undefined;
  }
}

/** Several scripts can have one source. Jest leaves those to Istanbul's merge. */
function mergeAsJest(first: FileCoverage, second: FileCoverage): FileCoverage {
  const merged = createFileCoverage(first as FileCoverageData);
  merged.merge(second as FileCoverageData);
  return merged.data;
}

/** Gives the entries of the unsharded run, from what `V8Recorder` kept of each shard. It reads no file. */
export class V8Merger {
  readonly #scripts = new Map<string, Merging>();
  readonly #checked = new WeakMap<object, CheckedCode>();

  /** If `script` is invalid, it throws and adds nothing. A `code` object that comes again is not checked again. */
  add(path: string, script: unknown): void {
    const label = `V8 coverage of ${path}: script`;
    const parts = parseAs(SCRIPT, script, label);
    const code = this.#checkCode(parts.code, `${label}.code`);
    const ranges = parseAs(RANGES, parts.ranges, `${label}.ranges`);

    const merging = remember(this.#scripts, path, (): Merging => ({
      tally: new RangeTally(),
      code: code?.json,
      sourcePaths: new Set(),
      exact: true,
    }));
    if (!code) merging.sourcePaths.add(path);
    for (const source of code?.sources ?? []) merging.sourcePaths.add(sourcePath(path, source));
    if (code && ranges && code.json === merging.code) merging.tally.add(ranges);
    else merging.exact = false;
  }

  /** By source path. A source is left out if any script that it is part of cannot be merged exactly. */
  result(): Promise<Map<string, FileCoverage>> {
    const files = new Map<string, FileCoverage>();
    const inexact = new Set<string>();
    for (const [script, merging] of [...this.#scripts].sort(([a], [b]) => compareText(a, b))) {
      const entries = convert(script, merging);
      if (!entries) for (const path of merging.sourcePaths) inexact.add(path);
      for (const [path, entry] of entries ?? []) {
        const earlier = files.get(path);
        files.set(path, earlier ? mergeAsJest(earlier, entry) : entry);
      }
    }
    for (const path of inexact) files.delete(path);
    return Promise.resolve(files);
  }

  #checkCode(value: unknown, label: string): CheckedCode | undefined {
    const known = this.#checked.get(value as object);
    if (known) return known;
    const code = parseAs(CODE, value, label);
    if (!code) return undefined;
    const checked = {json: JSON.stringify(code), sources: code.sources.map(source => source.path)};
    this.#checked.set(value as object, checked);
    return checked;
  }
}

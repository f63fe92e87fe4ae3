import {createFileCoverage} from 'istanbul-lib-coverage';
import type {FileCoverageData} from 'istanbul-lib-coverage';
import {resolvePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {compareText} from '../../base/text';
import {parseAs} from '../../io/json/schema';
import type {FileCoverage} from '../../model/coverage';
import {validateEntry} from '../read/validateEntry';
import {convertScript} from './convertScript';
import {RangeTally} from './RangeTally';
import type {ScriptCode} from './script';
import {SCRIPT_CODE_SCHEMA, SCRIPT_RANGES_SCHEMA, V8_SCRIPT_SCHEMA} from './scriptSchemas';

/** The raw V8 coverage of one script, from all the shards that were added so far. */
interface MergedScript {
  tally: RangeTally;
  /** The first shard's `ScriptCode` as JSON, which takes a fraction of the memory. */
  codeJson?: string;
  sourcePaths: Set<string>;
  /** False once a shard had no ranges for the script, or had different code. */
  isExact: boolean;
}

interface ValidatedCode {
  json: string;
  /** The paths of the sources, relative to the script's folder. */
  sources: string[];
}

const sourcePath = (scriptPath: string, source: string): string => resolvePath(`${scriptPath}/..`, source);

/**
 * Returns Istanbul's coverage entry for each of a script's sources, or undefined if the script cannot be merged
 * exactly.
 */
function toEntries(
  scriptPath: string,
  {tally, codeJson, isExact}: MergedScript,
): [string, FileCoverage][] | undefined {
  if (!isExact || codeJson === undefined) return undefined;
  const code = JSON.parse(codeJson) as ScriptCode;
  try {
    return convertScript(code, tally.total()).map((entry, i) => {
      const path = sourcePath(scriptPath, code.sources[i]?.path ?? '');
      // Merging ranges can give negative counts. With `onNegative`, those become 0 and are not an error.
      return [path, validateEntry(path, {...entry, path}, {onNegative() {}})];
    });
  } catch {
    // The ranges do not nest, or the source map is broken. The merge then uses the entries that Jest converted in each
    // shard.
    return undefined;
  }
}

/** Several scripts can have the same source. Jest merges their entries with Istanbul, so the same is done here. */
function mergeWithIstanbul(first: FileCoverage, second: FileCoverage): FileCoverage {
  const merged = createFileCoverage(first as FileCoverageData);
  merged.merge(second as FileCoverageData);
  return merged.data;
}

/** Merges what `V8Recorder` recorded of each shard into the entries that an unsharded run has. It reads no file. */
export class V8Merger {
  readonly #scripts = new Map<string, MergedScript>();
  readonly #validatedCode = new WeakMap<object, ValidatedCode>();

  /** If `script` is not a valid `V8Script`, this throws and adds nothing. */
  add(path: string, script: unknown): void {
    const label = `V8 coverage of ${path}: script`;
    const parts = parseAs(V8_SCRIPT_SCHEMA, script, label);
    const code = this.#validateCode(parts.code, `${label}.code`);
    const ranges = parseAs(SCRIPT_RANGES_SCHEMA, parts.ranges, `${label}.ranges`);

    const merged = getOrCreate(this.#scripts, path, (): MergedScript => ({
      tally: new RangeTally(),
      codeJson: code?.json,
      sourcePaths: new Set(),
      isExact: true,
    }));
    if (code) {
      for (const source of code.sources) merged.sourcePaths.add(sourcePath(path, source));
    } else {
      merged.sourcePaths.add(path);
    }
    if (code && ranges && code.json === merged.codeJson) merged.tally.add(ranges);
    else merged.isExact = false;
  }

  /**
   * Returns the entries by source path. A source is left out if any script that contains it cannot be merged
   * exactly.
   */
  result(): Promise<Map<string, FileCoverage>> {
    const files = new Map<string, FileCoverage>();
    const inexactPaths = new Set<string>();
    const scripts = [...this.#scripts].sort(([a], [b]) => compareText(a, b));
    for (const [scriptPath, script] of scripts) {
      const entries = toEntries(scriptPath, script);
      if (!entries) {
        for (const path of script.sourcePaths) inexactPaths.add(path);
        continue;
      }
      for (const [path, entry] of entries) {
        const earlier = files.get(path);
        files.set(path, earlier ? mergeWithIstanbul(earlier, entry) : entry);
      }
    }
    for (const path of inexactPaths) files.delete(path);
    return Promise.resolve(files);
  }

  /** The same `code` object can come with many shards, so each object is validated and serialized only once. */
  #validateCode(value: unknown, label: string): ValidatedCode | undefined {
    const cached = this.#validatedCode.get(value as object);
    if (cached) return cached;
    const code = parseAs(SCRIPT_CODE_SCHEMA, value, label);
    if (!code) return undefined;
    const validated = {json: JSON.stringify(code), sources: code.sources.map(source => source.path)};
    this.#validatedCode.set(value as object, validated);
    return validated;
  }
}

import {existsSync, readFileSync} from 'node:fs';
import path from 'node:path';
import {fileURLToPath} from 'node:url';
import {TraceMap} from '@jridgewell/trace-mapping';
import type {EncodedSourceMap} from '@jridgewell/trace-mapping';
import {fromMapFileSource, fromSource} from 'convert-source-map';
import {normalizePath, relativePath} from '../../base/paths';
import {lineLayoutOf} from './lineLayout';
import type {ScriptCode, SourceLayout} from './script';

/** The parts of Jest's `codeTransformResult` that are needed to convert raw V8 coverage to Istanbul's format. */
export interface ScriptTransform {
  code: string;
  originalCode?: string;
  sourceMapPath?: string | null;
  wrapperLength?: number;
}

/** Converts an offset that V8 reported to the same place in the code without its inline source map. */
type MoveOffset = (offset: number) => number;

const INLINE_MAP_PREFIX = '//# sourceMappingURL=data:';

const readUtf8 = (file: string): string => readFileSync(file, 'utf8');

/** Resolves a name in a source map's `sources` by the rules of `v8-to-istanbul`. */
function resolveSource(scriptPath: string, map: EncodedSourceMap, name: string): string {
  if (name.startsWith('file://')) return fileURLToPath(name);
  const sourceRoot = (map.sourceRoot ?? '').replace('file://', '');
  const relativeName = name.replace(/^webpack:\/\//, '');
  return path.resolve(path.dirname(scriptPath), path.join(sourceRoot, relativeName));
}

const sourceLayout = (scriptPath: string, sourcePath: string, text: string): SourceLayout => ({
  path: relativePath(normalizePath(path.dirname(scriptPath)), sourcePath),
  ...lineLayoutOf(text),
});

function bundledSourceText(map: EncodedSourceMap, index: number, sourcePath: string): string {
  if (map.sourcesContent) return map.sourcesContent[index] || '';
  return existsSync(sourcePath) ? readUtf8(sourcePath) : '';
}

function bundledSources(scriptPath: string, map: EncodedSourceMap): SourceLayout[] {
  const {resolvedSources} = new TraceMap(map);
  return map.sources.map((name, i) => {
    const sourcePath = resolveSource(scriptPath, map, name ?? '');
    const layout = sourceLayout(scriptPath, sourcePath, bundledSourceText(map, i, sourcePath));
    if (resolvedSources[i] !== name) layout.misnamed = true;
    return layout;
  });
}

function sourcesOf(scriptPath: string, map: EncodedSourceMap, originalCode?: string): SourceLayout[] {
  if (map.sources.length > 1) return bundledSources(scriptPath, map);
  const name = map.sources.length === 1 ? map.sources[0] : map.file;
  const sourcePath = resolveSource(scriptPath, map, name || scriptPath);
  const text = map.sourcesContent?.[0] ?? originalCode ?? readUtf8(sourcePath);
  return [sourceLayout(scriptPath, sourcePath, text)];
}

/**
 * Cuts the data of an inline source map off the end of the code. The source map may hold absolute paths, so its length,
 * and with it the offset of the script's end, would differ between the machines that run the shards.
 */
function cutInlineMap(code: string, wrapperLength: number): {code: string; moveOffset?: MoveOffset} {
  const commentStart = code.lastIndexOf(INLINE_MAP_PREFIX);
  if (commentStart === -1) return {code};
  const dataStart = commentStart + INLINE_MAP_PREFIX.length;
  const data = code.slice(dataStart).trimEnd();
  const isFollowedByCode = /\s/.test(data);
  if (isFollowedByCode) return {code};
  return {
    code: code.slice(0, dataStart),
    moveOffset: offset => (offset > wrapperLength + dataStart ? offset - data.length : offset),
  };
}

/**
 * Collects what is needed to convert a script's ranges later, on another machine. It looks for the texts and the
 * source map where Jest and `v8-to-istanbul` do, and throws if any of them cannot be read.
 */
export function describeScript(
  scriptPath: string,
  transform?: ScriptTransform,
): {code: ScriptCode; moveOffset?: MoveOffset} {
  const wrapperLength = transform?.wrapperLength ?? 0;
  const describeGenerated = (text: string, map: EncodedSourceMap, originalCode?: string): ScriptCode => {
    if (typeof map.mappings !== 'string') throw new Error(`The source map of ${scriptPath} has no mappings.`);
    const generated = {...lineLayoutOf(text), mappings: map.mappings};
    return {wrapperLength, sources: sourcesOf(scriptPath, map, originalCode), generated};
  };

  if (transform?.sourceMapPath && existsSync(transform.sourceMapPath)) {
    const map = JSON.parse(readUtf8(transform.sourceMapPath)) as EncodedSourceMap;
    const {code, moveOffset} = cutInlineMap(transform.code, wrapperLength);
    return {code: describeGenerated(code, map, transform.originalCode), moveOffset};
  }

  const text = readUtf8(scriptPath);
  const readBesideScript = (name: string): string => readUtf8(path.resolve(scriptPath, '..', name));
  const linkedMap = fromSource(text) ?? fromMapFileSource(text, readBesideScript);
  if (linkedMap) return {code: describeGenerated(text, linkedMap.sourcemap as EncodedSourceMap)};
  return {code: {wrapperLength, sources: [sourceLayout(scriptPath, scriptPath, text)]}};
}

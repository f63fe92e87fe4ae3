// The V8 engine leaves a block out of its coverage when it ran exactly as often as the block around it. So when one
// input lists a block and another does not, the block's count in the second input is that of the enclosing block. This
// file records those counts for each input, and adds them to the merged entry. An entry is one source file's coverage
// in Istanbul's format.
import type {FileCoverage, Location} from '../../model/coverage';
import {combineHitCounts} from '../counters';
import type {MergeStrategy} from '../counters';

/**
 * The hit counts of blocks, keyed by the JSON of each block's scope (see `BlockScope` below). In this form the counts
 * of many inputs can be combined in any order and grouping. They also stay small, because most scopes are the same in
 * every input.
 */
export type EnclosingHits = Record<string, number>;

/** A range of source code. Each end is a position: a line and a column packed into one number. */
type Span = [start: number, end: number];

/**
 * The part of the source to which a block's count applies. The library's disk store saves this as JSON, so the names
 * and the order of the members must not change.
 */
interface BlockScope {
  span: Span;
  /**
   * If an input does not list a function, the function never ran there. So a block inside a function never takes a
   * count from outside that function.
   */
  isFunction: boolean;
  /** The blocks and functions directly inside this block, in source order. They have their own counts. */
  inner: Span[];
  /** The lines that never ran. They are the only sign of an anonymous function that was not called. */
  deadLines: number[];
  /** The start of the next block, if a source map makes the two overlap. Code from there on belongs to that block. */
  nextStart?: number;
}

interface Block {
  /** The block's key in `branchMap`. */
  id: string;
  span: Span;
  hits: number;
}

const COLUMNS_PER_LINE = 2 ** 26;

/** A missing column stands for the end of the line. */
function packPosition(line?: number | null, column?: number | null): number {
  const clampedColumn = Math.max(0, Math.min(column ?? Infinity, COLUMNS_PER_LINE - 1));
  return (line ?? 0) * COLUMNS_PER_LINE + clampedColumn;
}

function spanOf({start, end}: Location): Span {
  return [packPosition(start.line, start.column ?? 0), packPosition(end.line, end.column)];
}

const startLineOf = ([start]: Span): number => Math.floor(start / COLUMNS_PER_LINE);

const contains = (outer: Span, inner: Span): boolean => outer[0] <= inner[0] && inner[1] <= outer[1];

/** Sorts into source order, with a block ahead of the blocks inside it. */
const outerFirst = (a: {span: Span}, b: {span: Span}): number =>
  a.span[0] - b.span[0] || b.span[1] - a.span[1];

/** The conversion to Istanbul's format turns each of V8's blocks into a branch with a single arm. */
function blocksOf({branchMap = {}, b}: FileCoverage): Block[] {
  return Object.entries(branchMap).flatMap(([id, {locations}]) =>
    locations.length === 1
      ? locations.map(location => ({id, span: spanOf(location), hits: b[id]?.[0] ?? 0}))
      : [],
  );
}

/**
 * Lists an entry's blocks and functions in source order. `fnMap` has only the named functions, so the others are
 * recognised by the order of `branchMap`: it has each function's own block and then the blocks inside it, in source
 * order. A block therefore starts a function if it lies outside the current one, or before the previous block.
 */
function blocksAndFunctionsOf(entry: FileCoverage): {span: Span; hits: number; isFunction: boolean}[] {
  const namedFunctionSpans = Object.values(entry.fnMap ?? {}).map(({loc}) => spanOf(loc));
  const namedFunctionKeys = new Set(namedFunctionSpans.map(String));
  let currentFunction: Span | undefined;
  let previousStart = 0;
  const blocks = blocksOf(entry).map(({span, hits}) => {
    const isInCurrentFunction = currentFunction !== undefined && contains(currentFunction, span);
    const isFunction = !isInCurrentFunction || span[0] < previousStart || namedFunctionKeys.has(String(span));
    if (isFunction) currentFunction = span;
    previousStart = span[0];
    return {span, hits, isFunction};
  });
  // A function that was not called has no block, so the named functions are listed as well.
  const namedFunctions = namedFunctionSpans.map(span => ({span, hits: 0, isFunction: true}));
  return [...namedFunctions, ...blocks].sort(outerFirst);
}

/** Records the scope and the count of each block that ran, for one entry that has not been merged with another. */
export function enclosingHitsOf(entry: FileCoverage): EnclosingHits {
  const blocks = blocksAndFunctionsOf(entry).map(({span, hits, isFunction}) => {
    const scope: BlockScope = {span, isFunction, inner: [], deadLines: []};
    return {scope, hits};
  });
  // Converted V8 coverage has one statement for each line. They are sorted backwards, so that `pop` takes the first.
  const pendingDeadLines = Object.entries(entry.statementMap ?? {})
    .filter(([id]) => entry.s[id] === 0)
    .map(([, location]) => spanOf(location))
    .sort((a, b) => b[0] - a[0]);
  // The scopes around the current position, outermost first.
  const openScopes: BlockScope[] = [];

  function assignDeadLinesBefore(position: number): void {
    for (;;) {
      const line = pendingDeadLines.at(-1);
      if (!line || line[0] >= position) return;
      const innermost = openScopes.findLast(scope => contains(scope.span, line));
      innermost?.deadLines.push(startLineOf(line));
      pendingDeadLines.pop();
    }
  }

  function closeScopesNotAround(span: Span): void {
    let innermost = openScopes.at(-1);
    while (innermost && !contains(innermost.span, span)) {
      if (span[0] <= innermost.span[1]) innermost.nextStart = span[0];
      openScopes.pop();
      innermost = openScopes.at(-1);
    }
  }

  for (const {scope} of blocks) {
    assignDeadLinesBefore(scope.span[0]);
    closeScopesNotAround(scope.span);
    openScopes.at(-1)?.inner.push(scope.span);
    openScopes.push(scope);
  }
  assignDeadLinesBefore(Infinity);
  const blocksThatRan = blocks.filter(({hits}) => hits > 0);
  return Object.fromEntries(blocksThatRan.map(({scope, hits}) => [JSON.stringify(scope), hits]));
}

export function combineEnclosingHits(inputs: EnclosingHits[], strategy: MergeStrategy): EnclosingHits {
  const combined: EnclosingHits = {};
  for (const hitsByScope of inputs) {
    for (const [scopeJson, hits] of Object.entries(hitsByScope)) {
      combined[scopeJson] = combineHitCounts(strategy, combined[scopeJson] ?? 0, hits);
    }
  }
  return combined;
}

/** Finds, by binary search, the index of the first block that starts at `position` or later. */
function indexOfFirstBlockFrom(sortedBlocks: Block[], position: number): number {
  let low = 0;
  let high = sortedBlocks.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sortedBlocks[middle]?.span[0] ?? Infinity) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function blocksStartingBetween(sortedBlocks: Block[], start: number, end: number): Block[] {
  return sortedBlocks.slice(
    indexOfFirstBlockFrom(sortedBlocks, start),
    indexOfFirstBlockFrom(sortedBlocks, end),
  );
}

/** Finds the innermost function around each block. */
function findEnclosingFunctions(sortedBlocks: Block[], scopes: BlockScope[]): Map<Block, Span> {
  const functionByBlock = new Map<Block, Span>();
  const functions = scopes.filter(scope => scope.isFunction).sort(outerFirst);
  for (const {span} of functions) {
    for (const block of blocksStartingBetween(sortedBlocks, span[0], span[1])) {
      if (contains(span, block.span)) functionByBlock.set(block, span);
    }
  }
  return functionByBlock;
}

/** Adds to each block of a merged entry the counts that it had in the inputs that left it out. */
export function withEnclosingHits(
  merged: FileCoverage,
  enclosingHits: EnclosingHits,
  strategy: MergeStrategy,
): FileCoverage {
  const blocks = blocksOf(merged).sort(outerFirst);
  const scopes = Object.entries(enclosingHits).map(([json, hits]) => ({
    ...(JSON.parse(json) as BlockScope),
    hits,
  }));
  const functionByBlock = findEnclosingFunctions(blocks, scopes);

  for (const {span, nextStart = span[1], inner, deadLines, hits} of scopes) {
    const deadLineSet = new Set(deadLines);
    let nextInnerIndex = 0;
    for (const block of blocksStartingBetween(blocks, span[0], nextStart)) {
      while ((inner[nextInnerIndex]?.[0] ?? Infinity) <= block.span[0]) nextInnerIndex++;
      const precedingInner = inner[nextInnerIndex - 1];
      // A block takes this scope's count only if the scope is the closest one around it, both are in the same function,
      // and the block's first line ran.
      const isStrictlyInside = contains(span, block.span) && !contains(block.span, span);
      const hasCloserCount = precedingInner !== undefined && contains(precedingInner, block.span);
      const isInSameFunction = contains(functionByBlock.get(block) ?? span, span);
      if (
        isStrictlyInside &&
        !hasCloserCount &&
        isInSameFunction &&
        !deadLineSet.has(startLineOf(block.span))
      ) {
        block.hits = combineHitCounts(strategy, block.hits, hits);
      }
    }
  }
  const blockCounters = Object.fromEntries(blocks.map(({id, hits}) => [id, [hits]]));
  return {...merged, b: {...merged.b, ...blockCounters}};
}

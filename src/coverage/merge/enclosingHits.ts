import type {FileCoverage, Location} from '../../model/coverage';
import {combine} from '../counters';
import type {MergeStrategy} from '../counters';

/**
 * V8 leaves out a block that ran as often as the block around it. So each block of an input also gives the count of
 * any block within it that the input lacks. These are those counts, by the JSON of their `Reach`. Unlike entries
 * that were united, they add up in any order and grouping, and most reaches repeat from one input to the next.
 */
export type EnclosingHits = Record<string, number>;

/** A start and an end, each with its line and column in one number. */
type Span = [start: number, end: number];

/** Where a block's count holds. */
interface Reach {
  span: Span;
  /** An input that lacks a function did not call it, so nothing within takes a count from outside. */
  isFunction: boolean;
  /** Source maps make neighbours overlap. What starts in the next one belongs to that. */
  nextStart?: number;
  /** The blocks and functions directly within it, in order. They have counts of their own. */
  inner: Span[];
  /** Lines that never ran: all that shows of an anonymous function that was not called. */
  deadLines: number[];
}

const COLUMNS = 2 ** 26;

function spanOf({start, end}: Location): Span {
  const place = (line?: number | null, column?: number | null): number =>
    (line ?? 0) * COLUMNS + Math.max(0, Math.min(column ?? Infinity, COLUMNS - 1));
  return [place(start.line, start.column ?? 0), place(end.line, end.column)];
}

const lineOf = ([start]: Span): number => Math.floor(start / COLUMNS);

const contains = (outer: Span, inner: Span): boolean => outer[0] <= inner[0] && inner[1] <= outer[1];

const outerFirst = (a: {span: Span}, b: {span: Span}): number =>
  a.span[0] - b.span[0] || b.span[1] - a.span[1];

function blocksOf({branchMap = {}, b}: FileCoverage): {id: string; span: Span; hits: number}[] {
  return Object.entries(branchMap).flatMap(([id, {locations}]) =>
    locations.length === 1
      ? locations.map(location => ({id, span: spanOf(location), hits: b[id]?.[0] ?? 0}))
      : [],
  );
}

/** The block of each function and those within it come in source order, so a step back starts the next function. */
function countedSpans(file: FileCoverage): {span: Span; hits: number; isFunction: boolean}[] {
  const named = Object.values(file.fnMap ?? {}).map(({loc}) => spanOf(loc));
  const namedPlaces = new Set(named.map(String));
  let current: Span | undefined;
  let previousStart = 0;
  const blocks = blocksOf(file).map(({span, hits}) => {
    const isFunction =
      !current || !contains(current, span) || span[0] < previousStart || namedPlaces.has(String(span));
    if (isFunction) current = span;
    previousStart = span[0];
    return {span, hits, isFunction};
  });
  // A function that was not called has no block.
  return [...named.map(span => ({span, hits: 0, isFunction: true})), ...blocks].sort(outerFirst);
}

export function enclosingHitsOf(file: FileCoverage): EnclosingHits {
  const blocks = countedSpans(file).map(({span, hits, isFunction}): {reach: Reach; hits: number} => ({
    reach: {span, isFunction, inner: [], deadLines: []},
    hits,
  }));
  const deadLines = Object.entries(file.statementMap ?? {})
    .filter(([id]) => file.s[id] === 0)
    .map(([, location]) => spanOf(location))
    .sort((a, b) => b[0] - a[0]);

  const open: Reach[] = [];
  const placeDeadLinesBefore = (place: number): void => {
    for (let line = deadLines.at(-1); line && line[0] < place; line = deadLines.at(-1)) {
      const dead = line;
      open.findLast(reach => contains(reach.span, dead))?.deadLines.push(lineOf(dead));
      deadLines.pop();
    }
  };
  for (const {reach} of blocks) {
    placeDeadLinesBefore(reach.span[0]);
    for (let last = open.at(-1); last && !contains(last.span, reach.span); last = open.at(-1)) {
      if (reach.span[0] <= last.span[1]) last.nextStart = reach.span[0];
      open.pop();
    }
    open.at(-1)?.inner.push(reach.span);
    open.push(reach);
  }
  placeDeadLinesBefore(Infinity);
  return Object.fromEntries(
    blocks.filter(({hits}) => hits > 0).map(({reach, hits}) => [JSON.stringify(reach), hits]),
  );
}

export function combineEnclosingHits(all: EnclosingHits[], strategy: MergeStrategy): EnclosingHits {
  const combined: EnclosingHits = {};
  for (const hitsByReach of all) {
    for (const [reach, hits] of Object.entries(hitsByReach)) {
      combined[reach] = combine(strategy, combined[reach] ?? 0, hits);
    }
  }
  return combined;
}

function firstFrom(blocks: {span: Span}[], start: number): number {
  let [low, high] = [0, blocks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((blocks[middle]?.span[0] ?? Infinity) < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds to each block of a united entry the counts that it had in the inputs that left it out. */
export function withEnclosingHits(
  file: FileCoverage,
  enclosing: EnclosingHits,
  strategy: MergeStrategy,
): FileCoverage {
  const blocks = blocksOf(file).sort(outerFirst);
  const startingIn = (from: number, to: number): typeof blocks =>
    blocks.slice(firstFrom(blocks, from), firstFrom(blocks, to));
  const reaches = Object.entries(enclosing).map(([json, hits]) => ({...(JSON.parse(json) as Reach), hits}));
  const functionOf = new Map<object, Span>();
  for (const {span} of reaches.filter(reach => reach.isFunction).sort(outerFirst)) {
    for (const block of startingIn(...span)) if (contains(span, block.span)) functionOf.set(block, span);
  }

  for (const {span, nextStart = span[1], inner, deadLines, hits} of reaches) {
    const dead = new Set(deadLines);
    let next = 0;
    for (const block of startingIn(span[0], nextStart)) {
      while ((inner[next]?.[0] ?? Infinity) <= block.span[0]) next++;
      const nearest = inner[next - 1];
      const isLeftOut = !contains(block.span, span) && !(nearest && contains(nearest, block.span));
      const inSameFunction = contains(functionOf.get(block) ?? span, span);
      if (isLeftOut && inSameFunction && contains(span, block.span) && !dead.has(lineOf(block.span))) {
        block.hits = combine(strategy, block.hits, hits);
      }
    }
  }
  return {...file, b: {...file.b, ...Object.fromEntries(blocks.map(({id, hits}) => [id, [hits]]))}};
}

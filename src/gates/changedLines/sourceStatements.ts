// Coverage starts a declaration at its value, and a source map may cut a statement short or lose it. So the source has to say
// which statement a line belongs to.
import type {Node} from '@babel/types';
import {cached} from '../../base/records';
import type {FileCoverage, Location} from '../../model/coverage';
import {innermostAt, type LineRange} from '../../model/lineRanges';
import {childrenOf, parseSource} from '../../syntax/parseSource';

export interface CountedStatement {
  /** Where its counter starts. */
  line: number;
  ran: boolean;
}

/** `lost` if coverage has no counter for the statement. A line that belongs to none has no entry. */
export type StatementByLine = Map<number, CountedStatement | 'lost'>;

interface Stretch {
  lines: LineRange;
  from: number;
  to: number;
  /** Where Istanbul starts its counter. Absent where it has none, as between the statements of a function. */
  counterAt?: number;
  /** True if only a compiler's output has a statement here. */
  isOptional?: boolean;
  inner: Stretch[];
}

const IGNORES_NEXT = /\/\/\s*istanbul ignore next.*\s*|\/\*\s*istanbul ignore next[^]*?\*\/\s*/g;
const COLUMNS_PER_LINE = 2 ** 32;
const positionOf = ({line, column}: Location['start']): number =>
  (line ?? 0) * COLUMNS_PER_LINE + (column ?? 0);

function stretchOf(first: Node, last: Node, counted?: Node | null): Stretch {
  const [{start}, {end}] = [first.loc, last.loc] as [NonNullable<Node['loc']>, NonNullable<Node['loc']>];
  const counterAt = counted?.loc ? positionOf(counted.loc.start) : undefined;
  return {lines: [start.line, end.line], from: positionOf(start), to: positionOf(end), counterAt, inner: []};
}

const hasOwnCounter = ({type}: Node): boolean => /Statement$/.test(type) && !/^(Block|Empty)/.test(type);
const isDeclaration = ({type}: Node): boolean =>
  /^(Function|Class|Import|TS\w+)Declaration$|^TypeAlias$/.test(type);

function stretchAt(node: Node, parent: Node, grandparent: Node): Stretch | undefined {
  if (node.type === 'VariableDeclarator' && parent.type === 'VariableDeclaration') {
    if (grandparent.type.startsWith('For')) return undefined;
    const keywords = grandparent.type === 'ExportNamedDeclaration' ? grandparent : parent;
    return stretchOf(parent.declarations[0] === node ? keywords : node, node, node.init);
  }
  if (node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty') {
    return stretchOf(node, node, node.value);
  }
  if ('params' in parent && 'body' in parent && parent.body === node) {
    // The parameters run with the body, and a source map may put the body's start among them.
    const {
      lines: [head, last],
      from,
      to,
    } = stretchOf(parent, node);
    if (node.type === 'BlockStatement') return {lines: [head + 1, last - 1], from: from + 1, to, inner: []};
    const body = stretchOf(node, node, node);
    return {...body, lines: [Math.min(head + 1, body.lines[0]), last], from: from + 1};
  }
  if (hasOwnCounter(node)) return stretchOf(node, node, node);
  if (node.type === 'ExportDefaultDeclaration') return {...stretchOf(node, node, node), isOptional: true};
  return isDeclaration(node) ? stretchOf(node, node) : undefined;
}

/** Each comes before those that it contains. */
function stretchesIn(root: Node, source: string): Stretch[] {
  const all: Stretch[] = [];
  const ignoredStarts = new Set(
    [...source.matchAll(IGNORES_NEXT)].map(match => match.index + match[0].length),
  );
  const visit = (parent: Node, grandparent: Node, outer?: Stretch): void => {
    for (const node of childrenOf(parent)) {
      const isIgnored = ignoredStarts.has(node.start ?? -1);
      const stretch = isIgnored ? stretchOf(node, node) : stretchAt(node, parent, grandparent);
      if (stretch) {
        all.push(stretch);
        outer?.inner.push(stretch);
      }
      if (!isIgnored) visit(node, parent, stretch ?? outer);
    }
  };
  visit(root, root);
  return all;
}

/** Undefined if the source cannot be parsed. */
export function statementsInSource(
  {statementMap = {}, s}: FileCoverage,
  {source, path}: {source: string; path: string},
  lines: readonly number[],
): StatementByLine | undefined {
  const syntax = parseSource(source, path);
  if (!syntax) return undefined;
  const counters = Object.entries(statementMap)
    .map(([id, {start, skip}]) => ({
      at: positionOf(start),
      line: start.line ?? 0,
      ran: Boolean(s[id] || skip),
    }))
    .sort((a, b) => a.at - b.at || Number(b.ran) - Number(a.ran));
  const counterOf = cached((stretch: Stretch): CountedStatement | undefined => {
    const has = ({from, to}: Stretch, at: number): boolean => from <= at && at < to;
    const own = counters.filter(({at}) => has(stretch, at) && !stretch.inner.some(each => has(each, at)));
    // A compiler may add statements of its own, as for an export or a decorator. At one place, one that never ran counts.
    return own.findLast(({at}) => at <= (stretch.counterAt ?? 0)) ?? own[0];
  });
  const statementByLine: StatementByLine = new Map();
  for (const [line, stretch] of innermostAt(lines, stretchesIn(syntax, source), each => each.lines)) {
    const statement = stretch.counterAt && (counterOf(stretch) ?? (!stretch.isOptional && 'lost'));
    if (statement) statementByLine.set(line, statement);
  }
  return statementByLine;
}

/** Where Istanbul would put its counters. Undefined if the source cannot be parsed. */
export function statementLocationsIn(source: string, path: string): Location[] | undefined {
  if (/(istanbul|c8|v8) ignore file/.test(source)) return [];
  const syntax = parseSource(source, path);
  return (
    syntax &&
    stretchesIn(syntax, source).flatMap(({counterAt, isOptional, lines}) => {
      if (!counterAt || isOptional) return [];
      const start = {line: Math.floor(counterAt / COLUMNS_PER_LINE), column: counterAt % COLUMNS_PER_LINE};
      return {start, end: {line: lines[1], column: null}};
    })
  );
}

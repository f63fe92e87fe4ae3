// The parts of a source file that coverage counts, and the part to which each line belongs.
import type {BranchMapping, FileCoverage, Location} from './coverage';
import {innermostAt, type LineRange} from './lineRanges';

export const PART_KINDS = ['statement', 'arm', 'function'] as const;

export interface CodePart {
  kind: (typeof PART_KINDS)[number];
  /** Those of a function start at its name. */
  lines: LineRange;
  /** The first line of a function's body. */
  bodyStart?: number;
  /** Present if the part has several lines, and its first line alone does not tell it from another. */
  column?: number;
  ran: boolean;
}

/** A side of a ternary, an operand of `&&`, `||` or `??`, a `case` or a default value. It may have lines of its own. */
export interface Arm {
  branchId: string;
  /** Its position within the branch. */
  arm: number;
  location: Location;
}

type Maps = Pick<FileCoverage, 'statementMap' | 'branchMap'>;

/** The arms of an `if` are left out, because Istanbul gives them the place of the whole statement. */
export function armsOf({branchMap = {}}: Maps): Arm[] {
  return Object.entries(branchMap)
    .filter(([, {type}]) => type !== 'if')
    .flatMap(([branchId, {locations}]) => locations.map((location, arm) => ({branchId, arm, location})));
}

export const statementStartLines = ({statementMap = {}}: Maps): Set<unknown> =>
  new Set(Object.values(statementMap).map(({start}) => start.line));

export const startKeyOf = ({line, column}: Location['start']): string => `${line}:${column ?? 0}`;

/** An `else` is arm 1, even if Istanbul has left out arm 0 for an `istanbul ignore if`. Only arm 0 starts where the `if` does. */
export function armNumber({type, loc, locations}: BranchMapping, position: number): number {
  const [only] = type === 'if' && locations.length === 1 ? locations : [];
  return only && loc && startKeyOf(only.start) !== startKeyOf(loc.start) ? 1 : position;
}

/** The `startKeyOf` each statement and arm that has several lines, and shares its first line with another. */
export function sharedStartsOf(file: Maps): Set<string> {
  const locations = [...Object.values(file.statementMap ?? {}), ...armsOf(file).map(arm => arm.location)];
  const counts = new Map<unknown, number>();
  for (const {start} of locations) counts.set(start.line, (counts.get(start.line) ?? 0) + 1);
  const shared = locations.filter(({start, end}) => end.line !== start.line && counts.get(start.line) !== 1);
  return new Set(shared.map(({start}) => startKeyOf(start)));
}

/** The parts of a file, with each one before those that it contains. */
export function outlineOf(file: FileCoverage): CodePart[] {
  const {statementMap = {}, fnMap = {}, s, f, b} = file;
  const sharedStarts = sharedStartsOf(file);
  const found: {part: CodePart; line: number; column: number}[] = [];
  const add = (
    kind: CodePart['kind'],
    {start, end}: Location,
    ran: boolean,
    firstLine = start.line,
  ): void => {
    if (!start.line || !firstLine) return;
    const part: CodePart = {kind, lines: [firstLine, end.line ?? start.line], ran};
    if (kind === 'function') part.bodyStart = start.line;
    else if (sharedStarts.has(startKeyOf(start))) part.column = start.column ?? 0;
    found.push({part, line: start.line, column: start.column ?? 0});
  };
  // Parts that start at one place keep this order. An arrow function's body may be a statement, and that may start with an arm.
  for (const [id, {decl, loc}] of Object.entries(fnMap)) {
    add('function', loc, Boolean(f[id]), decl?.start.line);
  }
  for (const [id, location] of Object.entries(statementMap).reverse()) {
    // A statement with `skip` has an `istanbul ignore` comment, and counts as covered.
    add('statement', location, Boolean(s[id] || location.skip));
  }
  for (const {branchId, arm, location} of armsOf(file)) add('arm', location, Boolean(b[branchId]?.[arm]));
  return found.sort((x, y) => x.line - y.line || x.column - y.column).map(({part}) => part);
}

export const partsOfKind = (outline: readonly CodePart[], kind: CodePart['kind']): CodePart[] =>
  outline.filter(part => part.kind === kind);

export const positionsIn = (outline: readonly CodePart[]): ((part: CodePart) => number) => {
  const positions = new Map(outline.map((part, position) => [part, position]));
  return part => positions.get(part) ?? -1;
};

/**
 * Finds, for each line, the innermost statement that starts above it and includes it. A line in the body of a function
 * does not count as part of the statement that declares the function.
 */
export function continuedStatements(
  outline: readonly CodePart[],
  lines: readonly number[],
): Map<number, CodePart> {
  const positionOf = positionsIn(outline);
  const statementByLine = innermostAt(lines, partsOfKind(outline, 'statement'), ({lines: [first, last]}) => [
    first + 1,
    last,
  ]);
  const functionByLine = innermostAt(
    lines,
    partsOfKind(outline, 'function'),
    ({bodyStart = 0, lines: [, last]}) => [bodyStart + 1, last - 1],
  );
  for (const [line, statement] of statementByLine) {
    const around = functionByLine.get(line);
    if (around && positionOf(around) > positionOf(statement)) statementByLine.delete(line);
  }
  return statementByLine;
}

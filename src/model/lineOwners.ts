// Which test files ran a line? The suspects, the source view and the search all ask that here.
import {cached, groupBy} from '../base/records';
import {hasLines, type CoverageRecord} from './coverageByTestFile';
import {innermostAt} from './lineRanges';
import {continuedStatements, partsOfKind, positionsIn, type CodePart} from './outline';

/** What decides whether a line ran. A line with neither, such as an import, runs with its module. */
export interface LineOwners {
  /** The statement by which Istanbul and the changed-lines gate judge the line. */
  statement?: CodePart;
  /** The functions or arms on the line, which need not run when the statement does. */
  inner: CodePart[];
  /** The statement or arm that starts above the line, and runs what stands before a function or an arm on it. */
  outer?: CodePart;
}

/** How a record names a part: a function by the lines of its body, and anything else by where it starts. */
function keyOf({lines: [first, last], bodyStart, column}: CodePart): string {
  if (bodyStart !== undefined) return String([bodyStart, last]);
  return column === undefined ? String(first) : `${first}:${column}`;
}

const keysOf = cached(
  ({lines = [], functions = [], starts = []}: CoverageRecord<unknown>) =>
    new Set([...[...lines, ...functions].map(String), ...starts.map(start => start.join(':'))]),
);

const headLinesOf = ({lines: [first], bodyStart = first}: CodePart): number[] =>
  Array.from({length: Math.max(1, bodyStart - first + 1)}, (_, i) => first + i);

export function ownersOf(
  lines: readonly number[],
  wholeOutline: readonly CodePart[],
  records: readonly CoverageRecord<unknown>[],
): Map<number, LineOwners> {
  const recordedKeys = new Set(records.flatMap(record => [...keysOf(record)]));
  const isKnown = (part: CodePart): boolean =>
    !part.ran || !hasLines(records) || recordedKeys.has(keyOf(part));
  // The records of older shard files have no columns.
  const outline = wholeOutline.map(part => (isKnown(part) ? part : {...part, column: undefined}));
  const positionOf = positionsIn(outline);
  // They also lack some arms, and all records leave out functions that a module calls at once.
  const innerParts = outline.filter(part => part.kind !== 'statement' && isKnown(part));
  const startsByLine = groupBy(
    [...outline.filter(part => part.kind === 'statement'), ...innerParts].flatMap(part =>
      headLinesOf(part).map(line => ({line, part})),
    ),
    ({line}) => line,
  );
  const continued = continuedStatements(outline, lines);
  const innermost = innermostAt(lines, innerParts, part => part.lines);
  const armsAround = innermostAt(lines, partsOfKind(innerParts, 'arm'), ({lines: [first, last]}) => [
    first + 1,
    last,
  ]);
  const outerAt = (line: number): CodePart | undefined => {
    const [statement, arm] = [continued.get(line), armsAround.get(line)];
    return statement && arm && positionOf(arm) > positionOf(statement) ? arm : statement;
  };

  const ownersAt = (line: number): LineOwners => {
    const starting = (kind: CodePart['kind']): CodePart[] =>
      startsByLine.get(line)?.flatMap(({part}) => (part.kind === kind ? part : [])) ?? [];
    const [functions, arms, [firstStatement]] = [
      starting('function'),
      starting('arm'),
      starting('statement'),
    ];
    // The page's outline leaves out the short statements that the records list.
    if (firstStatement || (recordedKeys.has(String(line)) && !arms.some(arm => arm.ran))) {
      const isBody = functions[0] && firstStatement && positionOf(functions[0]) < positionOf(firstStatement);
      const outer = isBody ? outerAt(line) : undefined;
      return {statement: {kind: 'statement', lines: [line, line], ran: true}, inner: functions, outer};
    }
    const statement = continued.get(line);
    if (functions.length + arms.length > 0) {
      return {statement, inner: functions.length > 0 ? functions : arms, outer: outerAt(line)};
    }
    const around = innermost.get(line);
    const isInner = around && (!statement || positionOf(around) > positionOf(statement));
    return {statement, inner: isInner ? [around] : []};
  };
  return new Map(lines.map(line => [line, ownersAt(line)]));
}

/** The records whose test files ran any of the parts. A whole-file record counts for every part. */
export function recordsThatRan<File>(
  records: readonly CoverageRecord<File>[],
  parts: readonly CodePart[],
): CoverageRecord<File>[] {
  const keys = parts.filter(part => part.ran).map(keyOf);
  return records.filter(record => keys.some(key => !record.lines || keysOf(record).has(key)));
}

export interface LineRunners<File> {
  ran: CoverageRecord<File>[];
  /** These ran the line's statement, but no function or arm on the line. */
  ranOnlyAround: CoverageRecord<File>[];
}

/** Together, the two lists have exactly the test files for which the line's statement counts as covered. */
export function runnersOf<File>(
  records: readonly CoverageRecord<File>[],
  {statement, inner}: LineOwners,
): LineRunners<File> {
  const ranStatement = statement ? recordsThatRan(records, [statement]) : [...records];
  if (inner.length === 0) return {ran: ranStatement, ranOnlyAround: []};
  // The stack of a suite that failed to run tells only lines.
  const fromStacks = statement ? ranStatement.filter(record => !record.functions) : [];
  const ranInner = new Set([...recordsThatRan(ranStatement, inner), ...fromStacks]);
  return {
    ran: [...ranInner],
    ranOnlyAround: statement ? ranStatement.filter(record => !ranInner.has(record)) : [],
  };
}

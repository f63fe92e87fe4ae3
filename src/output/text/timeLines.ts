import type {Report} from '../../model/report';
import type {TestFile} from '../../model/testFile';
import {wholeMs} from '../../model/time';
import {describeSlower, slowerThanUsual} from '../../wording/describeHistory';
import {fileLabel, formatDuration} from '../../wording/format';
import {describeParts, describeShares, largestFirst, sharesOf} from '../../wording/phases';
import {printableLine} from '../../wording/plainText';
import {firstOf, quoteTest, type Style} from './layout';

const SHORT_RUN_MS = 2000;
const MAX_NAMED_PARTS = 8;

function fileLine(file: TestFile, style: Style): string {
  const [main] = file.timing ? largestFirst(sharesOf(file.timing.phases)) : [];
  const label = printableLine(fileLabel({...file, path: style.path(file.path)}));
  return `- ${label}: ${style.yellow(formatDuration(wholeMs(file)))}${main ? `, ${main.label} ${main.pct}%` : ''}`;
}

/** Where the time went. A short run has nothing worth saying. */
export function timeLines({run, time, hints}: Report, slowCount: number, style: Style): string[] {
  if (time.parts.every(part => part.wallMs < SHORT_RUN_MS)) return [];
  const shares = describeShares(time.phases);
  const slowest = shares ? [...run.files].sort((a, b) => wholeMs(b) - wholeMs(a)).slice(0, slowCount) : [];
  return [
    ...(shares ? [`Time Spent: ${shares}`] : []),
    ...(slowest.length > 0 ? ['Slowest Files:', ...slowest.map(file => fileLine(file, style))] : []),
    ...(time.parts.length > 1
      ? [`Shard Times: ${printableLine(describeParts(time.parts, MAX_NAMED_PARTS))}`]
      : []),
    ...hints.map(hint => `${style.cyan('Hint:')} ${printableLine(hint)}`),
  ];
}

export function slowerLines(report: Report, slowCount: number, style: Style): string[] {
  const lines = firstOf(slowerThanUsual(report), slowCount, slower => {
    const {file, test} = slower;
    return `- ${test ? quoteTest(file, test) : printableLine(style.path(file.path))}: ${style.yellow(describeSlower(slower))}`;
  });
  return lines.length > 0 ? ['Slower Than Usual:', ...lines] : [];
}

import type {Report} from '../../model/report';
import {slowerThanUsual} from '../../model/slowerThanUsual';
import type {TestFile} from '../../model/testFile';
import {fileDurationMs} from '../../model/time';
import {describeSlowdown} from '../../wording/describeHistory';
import {fileLabel, formatDuration} from '../../wording/format';
import {largestFirst, phaseSharesOf} from '../../model/phaseShares';
import {describeParts, describeShares} from '../../wording/phases';
import {printableLine} from '../../wording/plainText';
import {limitedList, quoteTest, type Style} from './layout';

const SHORT_RUN_MS = 2000;
const MAX_NAMED_PARTS = 8;

function slowFileLine(file: TestFile, style: Style): string {
  const label = printableLine(fileLabel({...file, path: style.path(file.path)}));
  const line = `- ${label}: ${style.yellow(formatDuration(fileDurationMs(file)))}`;
  const [largestShare] = file.timing ? largestFirst(phaseSharesOf(file.timing.phases)) : [];
  return largestShare ? `${line}, ${largestShare.label} ${largestShare.pct}%` : line;
}

/** Says where the time went. A short run gets no such lines. */
export function timeLines({run, time, hints}: Report, slowCount: number, style: Style): string[] {
  if (time.parts.every(part => part.wallMs < SHORT_RUN_MS)) return [];
  const lines: string[] = [];
  const shares = describeShares(time.phases);
  if (shares) {
    const slowestFiles = [...run.files]
      .sort((a, b) => fileDurationMs(b) - fileDurationMs(a))
      .slice(0, slowCount);
    lines.push(`Time Spent: ${shares}`);
    if (slowestFiles.length > 0) lines.push('Slowest Files:');
    for (const file of slowestFiles) lines.push(slowFileLine(file, style));
  }
  if (time.parts.length > 1) {
    lines.push(`Shard Times: ${printableLine(describeParts(time.parts, MAX_NAMED_PARTS))}`);
  }
  for (const hint of hints) lines.push(`${style.cyan('Hint:')} ${printableLine(hint)}`);
  return lines;
}

export function slowerThanUsualLines(report: Report, slowCount: number, style: Style): string[] {
  const lines = limitedList(slowerThanUsual(report), slowCount, slowdown => {
    const {file, test} = slowdown;
    const name = test ? quoteTest(file, test) : printableLine(style.path(file.path));
    return `- ${name}: ${style.yellow(describeSlowdown(slowdown))}`;
  });
  return lines.length > 0 ? ['Slower Than Usual:', ...lines] : [];
}

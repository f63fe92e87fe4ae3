import {plural} from '../../base/text';
import type {SlowImport} from '../../hints/slowestImports';
import {isPackage} from '../../model/imports';
import type {TestFile} from '../../model/testFile';
import {fileOwnMs} from '../../model/time';
import type {Report} from '../../report/Report';
import {slowerThanUsual} from '../../report/slowerThanUsual';
import {describeSlowdown} from '../../wording/describeHistory';
import {importStepLabel} from '../../wording/describeImports';
import {fileLabel, formatDuration} from '../../wording/format';
import {describeFileTime, describeParts, describeShares} from '../../wording/phases';
import {printableLine} from '../../wording/plainText';
import {limitedList, quoteTest, type Style} from './layout';

const SHORT_RUN_MS = 2000;
const MAX_NAMED_PARTS = 8;
const MAX_NAMED_IMPORTS = 3;

function slowFileLine(file: TestFile, style: Style): string {
  const label = printableLine(fileLabel({...file, path: style.path(file.path)}));
  const line = `- ${label}: ${style.yellow(formatDuration(fileOwnMs(file)))}`;
  const remarks = file.timing && describeFileTime(file.timing);
  return remarks ? `${line}, ${remarks}` : line;
}

function phaseLines({run, time}: Report, slowCount: number, style: Style): string[] {
  const lines: string[] = [];
  const shares = describeShares(time);
  if (shares) {
    const timedFiles = run.files.map(file => ({file, ms: fileOwnMs(file)}));
    const slowestFiles = timedFiles.sort((a, b) => b.ms - a.ms).slice(0, slowCount);
    lines.push(`Time Spent: ${shares}`);
    if (slowestFiles.length > 0) lines.push('Slowest Files:');
    for (const {file} of slowestFiles) lines.push(slowFileLine(file, style));
  }
  if (time.parts.length > 1) {
    lines.push(`Shard Times: ${printableLine(describeParts(time.parts, MAX_NAMED_PARTS))}`);
  }
  return lines;
}

function slowImportLine({path, totalMs, testFiles, chain}: SlowImport, style: Style): string {
  const showPath = (shown: string): string => (isPackage(shown) ? shown : style.path(shown));
  // The user can change only their own code, so this is the last step in it.
  const ownStep = chain.findLast(step => !isPackage(step.path));
  const from = ownStep ? `, from ${importStepLabel({...ownStep, path: style.path(ownStep.path)})}` : '';
  const time = style.yellow(formatDuration(totalMs));
  return `- ${printableLine(showPath(path))}: ${time} in ${plural(testFiles, 'test file')}${printableLine(from)}`;
}

function slowImportLines({slowImports = []}: Report, style: Style): string[] {
  const worst = [...slowImports].sort((a, b) => b.blameMs - a.blameMs).slice(0, MAX_NAMED_IMPORTS);
  if (worst.length === 0) return [];
  worst.sort((a, b) => b.totalMs - a.totalMs);
  return ['Slowest Imports:', ...worst.map(slowImport => slowImportLine(slowImport, style))];
}

/** Says where the time went. A short run gets only what the user has asked to be measured. */
export function timeLines(report: Report, slowCount: number, style: Style): string[] {
  const isShortRun = report.time.parts.every(part => part.wallMs < SHORT_RUN_MS);
  return [
    ...(isShortRun ? [] : phaseLines(report, slowCount, style)),
    ...slowImportLines(report, style),
    ...report.hints.map(hint => `${style.cyan('Hint:')} ${printableLine(hint)}`),
  ];
}

export function slowerThanUsualLines(report: Report, slowCount: number, style: Style): string[] {
  const lines = limitedList(slowerThanUsual(report), slowCount, slowdown => {
    const {file, test} = slowdown;
    const name = test ? quoteTest(file, test) : printableLine(style.path(file.path));
    return `- ${name}: ${style.yellow(describeSlowdown(slowdown))}`;
  });
  return lines.length > 0 ? ['Slower Than Usual:', ...lines] : [];
}

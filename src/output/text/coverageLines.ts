import {capitalize} from '../../base/text';
import type {Finding, Gate, GateStatus} from '../../gates/Gate';
import {METRICS} from '../../model/coverage';
import type {Report} from '../../report/Report';
import {describeFileChanges} from '../../wording/describeCoverageChanges';
import {describeCoverageChange} from '../../wording/describeHistory';
import {formatTotals, GATE_LABELS, GATE_SYMBOLS} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import type {Style} from './layout';

export function gateLines({name, status, findings, kind}: Gate, style: Style): string[] {
  const colours: Record<GateStatus, Style['red']> = {
    passed: style.green,
    failed: style.red,
    skipped: style.yellow,
  };
  const title = capitalize(name);
  if (kind === 'unevaluated') {
    const prefix = colours[status](`${GATE_SYMBOLS[status]} ${title}:`);
    return findings.map(({text}) => `${prefix} ${printableLine(text)}`);
  }
  const findingLines = findings.map(finding => {
    const symbol = colours[finding.status](GATE_SYMBOLS[finding.status]);
    return `  ${symbol} ${printableLine(finding.text)}`;
  });
  return [`${title}: ${colours[status](GATE_LABELS[status])}`, ...findingLines];
}

function totalLines({coverage, run}: Report): string[] {
  if (!coverage) return [];
  if (coverage.files.size === 0) return ['No file was covered.'];
  return METRICS.map(metric => {
    const approximate = metric === 'branches' && run.coverage?.approximateBranches ? ' (approximate)' : '';
    return `${capitalize(metric)}: ${formatTotals(coverage.total[metric])}${approximate}`;
  });
}

export function coverageLines(report: Report, style: Style): string[] {
  const testPaths = new Set(report.run.files.map(file => file.path));
  const isPath = (word: string): boolean => report.coverage?.files.has(word) || testPaths.has(word);
  // Findings have root-relative paths in their text. The terminal needs them relative to the working directory.
  const withTerminalPaths = (finding: Finding): Finding => ({
    ...finding,
    // The pattern matches each word up to a comma, colon or parenthesis, such as `src/a.js` in `src/a.js:12`.
    text: finding.text.replace(/(?<=^| )[^\s,:()]+/g, word => (isPath(word) ? style.path(word) : word)),
  });
  // Only the gate for flaky tests has the kind `plain`, and it is printed in a section of its own.
  const coverageGates = report.gates
    .filter(gate => gate.kind !== 'plain')
    .map(gate => ({...gate, findings: gate.findings.map(withTerminalPaths)}));

  const lines = totalLines(report);
  const coverageChange = describeCoverageChange(report.coverage?.total, report.history);
  if (coverageChange) lines.push(coverageChange);
  const fileChanges = report.history?.coverageChanges;
  if (fileChanges?.files.length) lines.push(printableLine(describeFileChanges(fileChanges, style.path)));
  return [...lines, ...coverageGates.flatMap(gate => gateLines(gate, style))];
}

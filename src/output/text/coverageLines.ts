import {capitalize} from '../../base/text';
import {METRICS} from '../../model/coverage';
import type {Finding, Gate, GateStatus, Report} from '../../model/report';
import {describeCoverageMove} from '../../wording/describeHistory';
import {formatTotals, GATE_LABELS, GATE_SYMBOLS} from '../../wording/format';
import {printableLine} from '../../wording/plainText';
import type {Style} from './layout';

export function gateLines({name, status, findings, kind}: Gate, style: Style): string[] {
  const paint = (outcome: GateStatus, text: string): string =>
    ({passed: style.green, failed: style.red, skipped: style.yellow})[outcome](text);
  const title = capitalize(name);
  if (kind === 'unevaluated') {
    return findings.map(
      ({text}) => `${paint(status, `${GATE_SYMBOLS[status]} ${title}:`)} ${printableLine(text)}`,
    );
  }
  return [
    `${title}: ${paint(status, GATE_LABELS[status])}`,
    ...findings.map(
      finding => `  ${paint(finding.status, GATE_SYMBOLS[finding.status])} ${printableLine(finding.text)}`,
    ),
  ];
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
  const showPaths = (finding: Finding): Finding => ({
    ...finding,
    text: finding.text.replace(/(?<=^| )[^\s,:()]+/g, word =>
      report.coverage?.files.has(word) || testPaths.has(word) ? style.path(word) : word,
    ),
  });
  const gates = report.gates
    .filter(gate => gate.kind !== 'plain')
    .map(gate => ({...gate, findings: gate.findings.map(showPaths)}));
  const move = describeCoverageMove(report.coverage?.total, report.history);
  return [...totalLines(report), ...(move ? [move] : []), ...gates.flatMap(gate => gateLines(gate, style))];
}

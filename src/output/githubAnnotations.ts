import {capitalize, plural} from '../base/text';
import {briefFailure, briefText} from '../failures/briefFailure';
import {groupFailures, type FailureGroup} from '../failures/groupFailures';
import {locationOf} from '../failures/locateFailure';
import type {Gate} from '../gates/Gate';
import type {Terminal} from '../io/terminal';
import {pathInRepository, type Run} from '../model/run';
import type {Report} from '../report/Report';
import {testLabel} from '../wording/format';
import {cutEnd, cutMiddle, printable} from '../wording/plainText';
import {asString} from '../wording/text';

// GitHub shows no more than this many errors, and as many warnings, from one step.
const MAX_PER_KIND = 10;
const MAX_TITLE_CHARS = 200;
// GitHub cuts a message at 4,096 characters, and does not say so. This leaves room for our note of the cut.
const MAX_MESSAGE_CHARS = 3900;

type AnnotationKind = 'error' | 'warning';

interface Annotation {
  file?: string;
  line?: number;
  endLine?: number;
  col?: number;
  title: string;
  message: string;
}

const escape = (text: string, special: RegExp): string =>
  printable(text).replace(special, encodeURIComponent);

/** Formats an annotation as a workflow command of GitHub Actions: `::error file=a.js,line=1::message`. */
function workflowCommand(kind: AnnotationKind, {message, ...properties}: Annotation): string {
  // `%` and line breaks must be percent-encoded everywhere. In a property, so must the separators `:` and `,`.
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escape(String(value), /[%\n:,]/g)}`);
  const shortMessage = cutMiddle(printable(message), MAX_MESSAGE_CHARS);
  return `::${kind} ${pairs.join(',')}::${escape(shortMessage, /[%\n]/g)}`;
}

const messageOf = (errors: string[]): string => briefText(briefFailure({errors})) || 'Failed';

function failureAnnotation(run: Run, group: FailureGroup): Annotation {
  const [firstFailure] = group;
  const {test, errors} = firstFailure;
  const {path, line, column} = locationOf(firstFailure);
  const name = cutEnd(test ? testLabel(test) : 'Suite failed to run', MAX_TITLE_CHARS);
  return {
    file: pathInRepository(run, path),
    line: line ?? 1,
    col: column || undefined,
    title: group.length > 1 ? `${name}, and ${plural(group.length - 1, 'more failure')}` : name,
    message: messageOf(errors),
  };
}

function gateAnnotation({name, findings}: Gate): Annotation {
  const failedFindings = findings.filter(finding => finding.status === 'failed').slice(0, MAX_PER_KIND);
  return {
    title: `${capitalize(name)} failed`,
    message: failedFindings.map(finding => asString(finding.text)).join('\n'),
  };
}

/** Returns one annotation for each range of uncovered changed lines. The longest range comes first. */
function uncoveredChangeAnnotations({run, gates}: Report): Annotation[] {
  const files = gates.find(gate => gate.kind === 'changedLines')?.files ?? [];
  const annotations = files.flatMap(({path, uncovered}) =>
    uncovered.map(([line, endLine]) => ({
      file: pathInRepository(run, path),
      line,
      endLine,
      title: 'Not covered',
      message: `No test runs ${line === endLine ? 'this changed line' : 'these changed lines'}.`,
    })),
  );
  const lengthOf = ({line, endLine}: {line: number; endLine: number}): number => endLine - line;
  return annotations.sort((a, b) => lengthOf(b) - lengthOf(a));
}

function printUpToLimit(kind: AnnotationKind, annotations: Annotation[], terminal: Terminal): void {
  for (const annotation of annotations.slice(0, MAX_PER_KIND)) {
    terminal.printUnescaped(workflowCommand(kind, annotation));
  }
  const leftOutCount = annotations.length - MAX_PER_KIND;
  if (leftOutCount > 0) {
    terminal.print(
      `Not annotated, as GitHub shows ${MAX_PER_KIND} per step: ${plural(leftOutCount, `more ${kind}`)}.`,
    );
  }
}

export function printAnnotations(report: Report, terminal: Terminal): void {
  const {run, failures, gates} = report;
  const errors = [
    ...run.errors.map(error => ({title: 'Jest reported an error', message: messageOf([error])})),
    ...groupFailures(failures).map(group => failureAnnotation(run, group)),
    ...gates.filter(gate => gate.status === 'failed').map(gateAnnotation),
  ];
  const warnings = uncoveredChangeAnnotations(report);
  printUpToLimit('error', errors, terminal);
  printUpToLimit('warning', warnings, terminal);
}

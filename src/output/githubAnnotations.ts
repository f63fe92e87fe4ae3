import {capitalize, plural} from '../base/text';
import {briefError, briefText} from '../failures/briefFailure';
import {groupFailures, type FailureGroup} from '../failures/groupFailures';
import {locationOf} from '../failures/locateFailure';
import type {Terminal} from '../io/terminal';
import type {Report} from '../model/report';
import {pathInRepository, type Run} from '../model/run';
import {testLabel} from '../wording/format';
import {cutEnd, printable} from '../wording/plainText';

// GitHub shows no more than this many errors, and as many warnings, from one step.
const MAX_PER_KIND = 10;
const MAX_TITLE_CHARS = 200;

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

function command(kind: string, {message, ...properties}: Annotation): string {
  const pairs = Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${escape(String(value), /[%\n:,]/g)}`,
  );
  return `::${kind} ${pairs.join(',')}::${escape(message, /[%\n]/g)}`;
}

const messageOf = (errors: readonly string[]): string => briefText(briefError(errors)) || 'Failed';

function failureAnnotation(run: Run, group: FailureGroup): Annotation {
  const [{test, errors}] = group;
  const {path, line, column} = locationOf(group[0]);
  const name = cutEnd(test ? testLabel(test) : 'Suite failed to run', MAX_TITLE_CHARS);
  return {
    file: pathInRepository(run, path),
    line: line ?? 1,
    col: column || undefined,
    title: group.length > 1 ? `${name}, and ${plural(group.length - 1, 'more failure')}` : name,
    message: messageOf(errors),
  };
}

/** The longest first. */
function uncoveredChanges({run, gates}: Report): Annotation[] {
  const files = gates.find(gate => gate.kind === 'changedLines')?.files ?? [];
  return files
    .flatMap(({path, uncovered}) =>
      uncovered.map(([line, endLine]) => ({
        ...{file: pathInRepository(run, path), line, endLine, title: 'Not covered'},
        message: `No test runs ${line === endLine ? 'this changed line' : 'these changed lines'}.`,
      })),
    )
    .sort((a, b) => b.endLine - b.line - (a.endLine - a.line));
}

export function printAnnotations(report: Report, terminal: Terminal): void {
  const {run, failures, gates} = report;
  const errors = [
    ...run.errors.map(error => ({title: 'Jest reported an error', message: messageOf([error])})),
    ...groupFailures(failures).map(group => failureAnnotation(run, group)),
    ...gates
      .filter(gate => gate.status === 'failed')
      .map(({name, findings}) => ({
        title: `${capitalize(name)} failed`,
        message: findings
          .flatMap(({status, text}) => (status === 'failed' ? text : []))
          .slice(0, MAX_PER_KIND)
          .join('\n'),
      })),
  ];
  for (const [kind, all] of [
    ['error', errors],
    ['warning', uncoveredChanges(report)],
  ] as const) {
    for (const annotation of all.slice(0, MAX_PER_KIND)) terminal.command(command(kind, annotation));
    if (all.length > MAX_PER_KIND) {
      terminal.print(
        `Not annotated, as GitHub shows ${MAX_PER_KIND} per step: ${plural(all.length - MAX_PER_KIND, `more ${kind}`)}.`,
      );
    }
  }
}

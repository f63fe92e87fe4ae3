import {groupBy} from '../base/records';
import {capitalize} from '../base/text';
import {batched} from '../io/json/jsonPieces';
import type {Report} from '../model/report';
import {pathInRepository, type Run} from '../model/run';
import type {FailureLocation, TestCase, TestFile} from '../model/testFile';
import {obsoleteSnapshots} from '../model/verdict';
import {fileLabel, GATE_LABELS, testLabel} from '../wording/format';
import {logLines} from '../wording/logs';
import {element, firstLine, openTag, textContent, uniqueNames, type Attributes} from './xml';

type Problem = 'failure' | 'error' | 'skipped';

interface Case {
  name: string;
  durationMs: number;
  line?: number;
  output?: string;
  problem?: Problem;
  xml: string;
}

interface Suite {
  name: string;
  classname: string;
  file?: string;
  startTime: number;
  durationMs: number;
  cases: Case[];
  output: string;
}

const seconds = (ms: number): string => (Math.max(0, ms) / 1000).toFixed(3);

function problemCase(name: string, problem: Problem, error: string, place: Attributes = {}): Case {
  return {
    name,
    durationMs: 0,
    problem,
    xml: element(problem, {message: firstLine(error), ...place}, textContent(error)),
  };
}

/** A test case's own `file` is always its test file, so the failure's element says where it failed. */
function placeOf(run: Run, location?: FailureLocation): Attributes {
  if (!location) return {};
  return {file: pathInRepository(run, location.path), ...(location.line && {line: location.line})};
}

/** Earlier attempts are in Maven Surefire's elements, which Jenkins knows and GitLab passes over. */
function retries({status, attempts = 1, retryErrors = []}: TestCase): string {
  let xml = '';
  for (let attempt = 1; attempt < attempts; attempt++) {
    const error = retryErrors[attempt - 1] ?? `Attempt ${attempt} failed`;
    xml += element(
      status === 'failed' ? 'rerunFailure' : 'flakyFailure',
      {message: firstLine(error), type: 'retry'},
      element('stackTrace', {}, textContent(error)),
    );
  }
  return xml;
}

function testCase(run: Run, test: TestCase): Case {
  const name = testLabel(test);
  const durationMs = test.durationMs ?? 0;
  if (test.status === 'passed') return {name, durationMs, xml: retries(test)};
  if (test.status !== 'failed') {
    return {
      name,
      durationMs,
      problem: 'skipped',
      xml: element('skipped', test.status === 'pending' ? {message: 'todo'} : {}),
    };
  }
  const failure = problemCase(name, 'failure', test.errors?.join('\n\n') ?? '', placeOf(run, test.failedAt));
  return {...failure, durationMs, xml: failure.xml + retries(test)};
}

/** Jenkins takes what follows the last dot for the class, and the rest for its package. */
function classnameOf(file: TestFile): string {
  const nameAt = file.path.lastIndexOf('/') + 1;
  const folder = fileLabel({...file, path: file.path.slice(0, Math.max(0, nameAt - 1))}).trimEnd();
  return `${folder && `${folder}.`}${file.path.slice(nameAt).replaceAll('.', '_')}`;
}

function fileSuite(run: Run, file: TestFile): Suite {
  const lineInFile = (location?: FailureLocation) =>
    location?.path === file.path ? location.line : undefined;
  const cases: Case[] = file.tests.map(test => ({
    ...testCase(run, test),
    line: lineInFile(test.failedAt) ?? test.location?.line,
    output: logLines(test).join('\n'),
  }));
  if (file.error !== undefined) {
    const broken = problemCase('Suite failed to run', 'error', file.error, placeOf(run, file.failedAt));
    cases.push({...broken, line: lineInFile(file.failedAt)});
  }
  return {
    name: fileLabel(file),
    classname: classnameOf(file),
    file: pathInRepository(run, file.path),
    startTime: file.startTime,
    durationMs: file.endTime - file.startTime,
    cases,
    output: logLines(file).join('\n'),
  };
}

/** What concerns the run as a whole. Only failures become test cases, so that a passing run counts just its tests. */
function runSuites({run, gates, counts}: Report): Suite[] {
  const obsolete = run.snapshotsFailed ? obsoleteSnapshots(run) : [];
  const describe = ({findings}: Report['gates'][number], onlyFailed: boolean): string =>
    findings.flatMap(({status, text}) => (onlyFailed && status !== 'failed' ? [] : text)).join('\n');
  const cases = [
    ...run.errors.map(error => problemCase('Jest reported an error', 'error', error)),
    ...(obsolete.length > 0 ? [problemCase('Obsolete snapshots', 'failure', obsolete.join('\n'))] : []),
    ...(run.snapshotsFailed && obsolete.length === 0 && counts.failed === 0
      ? [problemCase('Snapshots', 'failure', 'A snapshot does not match, though its test passed.')]
      : []),
    ...gates
      .filter(gate => gate.status === 'failed')
      .map(gate => problemCase(capitalize(gate.name), 'failure', describe(gate, true))),
  ];
  const output = [
    ...run.incomplete.map(reason => `Incomplete: ${reason}`),
    ...gates.map(gate => `${capitalize(gate.name)}: ${GATE_LABELS[gate.status]}\n${describe(gate, false)}`),
  ].join('\n');
  return cases.length > 0 || output
    ? [
        {
          name: 'jest-debrief',
          classname: 'jest-debrief',
          startTime: run.startTime,
          durationMs: 0,
          cases,
          output,
        },
      ]
    : [];
}

function tally(cases: Case[]): Attributes {
  const count = (problem: Problem): number => cases.filter(one => one.problem === problem).length;
  return {tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped')};
}

function suiteXml({name, classname, file, startTime, durationMs, cases, output}: Suite): string {
  const lines = cases.map(({name, line, durationMs, xml, output}) =>
    element(
      'testcase',
      {classname, name, ...(file && {file}), ...(line && {line}), time: seconds(durationMs)},
      xml + (output ? element('system-out', {}, textContent(output)) : ''),
    ),
  );
  if (output) lines.push(element('system-out', {}, textContent(output)));
  const attributes = {
    name,
    ...tally(cases),
    time: seconds(durationMs),
    timestamp: new Date(startTime).toISOString().slice(0, 19),
  };
  return `  ${element('testsuite', attributes, `${lines.map(line => `\n    ${line}`).join('')}\n  `)}\n`;
}

function* junitPieces(report: Report): Generator<string> {
  const {title, run} = report;
  const suites = [...run.files.map(file => fileSuite(run, file)), ...runSuites(report)];
  // GitLab keeps only one of the cases that share a class and a name.
  for (const own of groupBy(suites, suite => suite.classname).values()) {
    const cases = own.flatMap(suite => suite.cases);
    const names = uniqueNames(cases.map(one => one.name));
    cases.forEach((one, i) => (one.name = names[i] ?? one.name));
  }
  const attributes = {
    name: title,
    ...tally(suites.flatMap(suite => suite.cases)),
    time: seconds(run.endTime - run.startTime),
  };
  yield `<?xml version="1.0" encoding="UTF-8"?>\n${openTag('testsuites', attributes)}>\n`;
  for (const suite of suites) yield suiteXml(suite);
  yield '</testsuites>\n';
}

export const junitReport = (report: Report): Iterable<string> => batched(junitPieces(report));

import {groupBy} from '../base/records';
import {batched} from '../io/json/jsonPieces';
import type {Report} from '../model/report';
import {pathInRepository} from '../model/run';
import type {TestCase, TestFile} from '../model/testFile';
import {testLabel} from '../wording/format';
import {element, firstLine, textContent, uniqueNames} from './xml';

const problem = (name: string, error: string): string =>
  element(name, {message: firstLine(error) || 'Failed'}, textContent(error));

function outcome({status, errors = []}: TestCase): string {
  if (status === 'passed') return '';
  if (status === 'failed') return problem('failure', errors.join('\n\n'));
  return element('skipped', {message: status === 'pending' ? 'todo' : 'skipped'});
}

function casesOf({project, tests, error}: TestFile): {name: string; duration: number; xml: string}[] {
  const prefix = project ? `[${project}] ` : '';
  return [
    ...tests.map(test => ({
      name: prefix + testLabel(test),
      duration: Math.round(test.durationMs ?? 0),
      xml: outcome(test),
    })),
    ...(error === undefined
      ? []
      : [{name: `${prefix}Suite failed to run`, duration: 0, xml: problem('error', error)}]),
  ];
}

function* sonarPieces({run}: Report): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<testExecutions version="1">\n';
  // A file that ran in several projects is listed once.
  for (const [path, files] of groupBy(run.files, file => pathInRepository(run, file.path))) {
    const cases = files.flatMap(casesOf);
    const names = uniqueNames(cases.map(({name}) => name));
    const lines = cases.map(
      ({duration, xml}, i) => `\n    ${element('testCase', {name: names[i] ?? '', duration}, xml)}`,
    );
    yield `  ${element('file', {path}, `${lines.join('')}\n  `)}\n`;
  }
  yield '</testExecutions>\n';
}

/** SonarQube's generic test execution format. */
export const sonarReport = (report: Report): Iterable<string> => batched(sonarPieces(report));

// The text and the JSON of `jest-debrief diagnose`.
import {formatCount, plural} from '../base/text';
import {briefFailure} from '../failures/briefFailure';
import {formatPoint, firstUserPoint} from '../failures/stack';
import type {Shell} from '../model/rerun';
import {SEED_PLACEHOLDER} from '../model/testFile';
import {dayOf} from '../quarantine/quarantineFile';
import {patternFor, shellCommand, withVariable} from '../wording/commands';
import {fileLabel, quoteTitles} from '../wording/format';
import {printableLine, stripColours} from '../wording/plainText';
import type {Diagnosis, Evidence, FileSurvey, Verdict} from './Diagnosis';
import type {FileRun, Setup} from './Experiments';
import {namePattern} from './namePattern';

const JSON_VERSION = 1;
const QUARANTINE_MS = 30 * 24 * 60 * 60 * 1000;
const ERROR_LIMITS = {messageLines: 8, frames: 0, contextLines: 0};

const PORT_IN_ERROR = /(?:EADDRINUSE|ECONNREFUSED).*:(\d{2,5})\b|\bport:? (\d{2,5})\b/i;
const PATH_IN_ERROR = /\bE[A-Z]+: .*?, \w+ '([^'\n]+)'/;

const MAY_MEET_DATA = ' If an earlier test leaves data behind, remove that and try it alone.';
const SUGGEST_SERIAL =
  "  To keep them apart, put @serial in the first docblock of one of them, and set runner: 'jest-debrief/runner' in Jest's configuration, or in each of its projects.";
const NO_QUARANTINE = {
  noSetupFile:
    "  The quarantine cannot tell whether this error is the test's own. Put 'jest-debrief/setup' in setupFilesAfterEnv, and diagnose it again.",
  notOwnError:
    '  The quarantine would not set this aside, because the error may come from a beforeAll or another test.',
};

export const orderArgs = ({seed, randomize}: Setup): string[] => [
  ...(randomize === undefined ? [] : [`--randomize${randomize ? '' : '=false'}`]),
  ...(seed === undefined ? [] : [`--seed=${seed}`]),
];

/** `command` is how the user starts Jest. */
function commandFor(
  {file: run, test, verdict}: Diagnosis,
  failingSetup: Setup,
  command: string,
  shell: Shell,
): string {
  const {names, timeZone} = failingSetup;
  // A property test takes its values from the seed of the run, and says so.
  const showsSeed = test.name.includes(SEED_PLACEHOLDER) || test.error?.includes(String(run.seed));
  const args = [
    ...('jestArgs' in verdict ? verdict.jestArgs : ['--runTestsByPath', run.file]),
    ...(names ? ['-t', patternFor(namePattern(names), shell)] : []),
    ...(run.mayBeReused ? ['--no-cache'] : []),
    // Jest would otherwise write the missing snapshot, and pass.
    ...(test.error?.includes('New snapshot was') ? ['--ci'] : []),
    ...orderArgs(showsSeed ? {...failingSetup, seed: run.seed} : failingSetup),
  ];
  const line = `${command} ${shellCommand(args, shell)}`;
  return timeZone ? withVariable(`TZ=${timeZone}`, line, shell) : line;
}

const runsOf = ({runs}: Evidence): string => plural(runs, 'run');

const failedOf = ({failures, runs}: Pick<Evidence, 'failures' | 'runs'>): string =>
  `${formatCount(failures)} of ${plural(runs, 'run')}`;

function describeSetup({names, timeZone}: Setup): string {
  if (timeZone) return `in the time zone ${timeZone}`;
  if (!names) return 'of the whole file';
  return names.length === 1 ? 'alone' : `with ${plural(names.length - 1, 'other test')}`;
}

/** The verdict in a few words, and its evidence. */
function describeVerdict(
  verdict: Verdict,
  {runs, failures, test}: Diagnosis,
): [verdict: string, evidence: string] {
  switch (verdict.kind) {
    case 'broken':
      return [
        'broken',
        `It failed every time: ${runsOf(verdict.inFile)} of the whole file, and ${runsOf(verdict.alone)} alone.${verdict.hasEarlierTests ? MAY_MEET_DATA : ''}`,
      ];
    case 'random': {
      const {equalRuns} = verdict;
      if (equalRuns.setup.isStressed) return ['failed only on a busy machine', ''];
      const lastingChange =
        equalRuns.changes === 1
          ? ' Its result changed only once, so check whether a run leaves a file or data behind.'
          : '';
      return [
        'random',
        `It failed ${formatCount(failures)} of ${formatCount(runs)} equal runs ${describeSetup(equalRuns.setup)}.${lastingChange}`,
      ];
    }
    case 'unknown':
      return ['the evidence does not decide', verdict.why];
    case 'timeZone': {
      const {here, elsewhere} = verdict;
      const [ofHere, ofElsewhere] = here.failures > 0 ? ['failed', 'passed'] : ['passed', 'failed'];
      return [
        'depends on the time zone',
        `It ${ofHere} ${runsOf(here)} here, and ${ofElsewhere} ${runsOf(elsewhere)} in ${elsewhere.setup.timeZone}.`,
      ];
    }
    case 'failsAfterFile':
      return [
        `passes alone, and fails after ${verdict.cause.file}`,
        `It passed ${plural(runs, 'run')} alone, and failed ${failedOf({failures, runs})} after that file in one process.`,
      ];
    case 'failsBesideFile':
      return [
        `fails beside ${verdict.cause.file}`,
        `It passed ${plural(runs, 'run')} in turn with that file, and failed ${failedOf({failures, runs})} at the same time as it.`,
      ];
    default: {
      const {kind, causes, alone, withCauses} = verdict;
      const named = causes.map(quoteTitles).join(' and ');
      const hasOwnBlock = causes.some(({ancestors}) =>
        ancestors.some((title, i) => title !== test.ancestors[i]),
      );
      const after = `${runsOf(withCauses)} after only ${causes.length > 1 ? 'those tests' : 'that test'}${hasOwnBlock ? ', with the hooks of its describe block' : ''}`;
      const eachIsNeeded =
        causes.length > 1 ? ` It takes ${causes.length > 2 ? 'all' : 'both'} of them.` : '';
      return kind === 'failsAfter'
        ? [
            `passes alone, and fails after ${named}`,
            `It passed ${runsOf(alone)} alone, and failed ${after}.${eachIsNeeded}`,
          ]
        : [
            `fails alone, and needs ${named}`,
            `It failed ${runsOf(alone)} alone, and passed ${after}.${eachIsNeeded}`,
          ];
    }
  }
}

function errorLines(error = ''): string[] {
  const point = firstUserPoint(error);
  const lines = briefFailure({errors: [error]}, ERROR_LIMITS).message.filter(line => line.trim() !== '');
  return [...lines, ...(point ? [`at ${formatPoint(point)}`] : [])].map(line => `    ${line}`);
}

/** What the two files share, if the error tells. */
function sharedThingIn(error = ''): string[] {
  const [message = ''] = stripColours(error).split(/\n\s+at /, 1);
  const port = PORT_IN_ERROR.exec(message)?.slice(1).find(Boolean);
  const path = PATH_IN_ERROR.exec(message)?.[1];
  const thing = port ? `the port ${port}` : path && `the path ${path}`;
  return thing ? [`  The error names ${thing}.`] : [];
}

function quarantineLines({file: {path, project}, test, runs, failures}: Diagnosis, now: number): string[] {
  if (test.obstacleToQuarantine) return [NO_QUARANTINE[test.obstacleToQuarantine]];
  const until = dayOf(now + QUARANTINE_MS);
  const entry = {
    file: path,
    name: test.name,
    project,
    until,
    reason: `random: failed ${failures} of ${runs} runs`,
  };
  return [
    '  To keep it from failing runs until it is fixed, add this to "tests" in your quarantineFile:',
    `    ${JSON.stringify(entry)}`,
  ];
}

export function diagnosisText(diagnosis: Diagnosis, command: string, now: number, shell?: Shell): string {
  const {file, test, verdict, load, failingSetup} = diagnosis;
  const purpose = verdict.kind === 'random' ? 'Repeat until it fails' : 'Reproduce';
  const [words, evidence] = describeVerdict(verdict, diagnosis);
  const label = fileLabel({project: file.project, path: file.file});
  const lines = [
    `✖ ${test.name ? `${quoteTitles(test)} in ${label}` : label}: ${words}`,
    ...(evidence ? [`  ${evidence}`] : []),
    ...(load
      ? [`  With every core busy it failed ${failedOf(load.busy)}, and without that ${failedOf(load.calm)}.`]
      : []),
    ...errorLines(test.error),
    ...('cause' in verdict ? sharedThingIn(test.error) : []),
    ...(failingSetup ? [`  ${purpose}: ${commandFor(diagnosis, failingSetup, command, shell)}`] : []),
    ...(verdict.kind === 'random' ? quarantineLines(diagnosis, now) : []),
    ...(verdict.kind === 'failsBesideFile' ? [SUGGEST_SERIAL] : []),
  ];
  return `${lines.map(printableLine).join('\n')}\n`;
}

export const brokenRuns = ({wholeRuns}: FileSurvey): FileRun[] =>
  wholeRuns.flatMap(run => run.find(({error}) => error !== undefined) ?? []);

/** What there is to say about a file besides its diagnoses. */
export function surveyText(survey: FileSurvey, failingTests: number, file: string): string {
  const {tests, wholeRuns, partRuns} = survey;
  const broken = brokenRuns(survey);
  const lines: string[] = [];
  if (broken.length > 0) {
    lines.push(
      `✖ ${file} failed outside its tests in ${broken.length} of ${plural(wholeRuns.length, 'run')}`,
    );
    lines.push(...errorLines(broken[0]?.error));
  }
  if (tests > failingTests) {
    const others = plural(tests - failingTests, failingTests > 0 ? 'other test' : 'test');
    const runs = plural(wholeRuns.filter(run => run.some(each => each.tests.length > 0)).length, 'run');
    const parts = partRuns > 0 ? `, and ${plural(partRuns, 'run')} of parts of it` : '';
    lines.push(`✓ ${others} in ${file} passed ${runs} of the whole file${parts}.`);
  }
  return lines.map(printableLine).join('\n');
}

function causesOf(verdict: Verdict): string[] {
  if ('cause' in verdict) return [verdict.cause.path];
  return 'causes' in verdict ? verdict.causes.map(({name}) => name) : [];
}

export function diagnosesJson(diagnoses: readonly Diagnosis[]): string {
  const countsOf = ({runs, failures}: Evidence) => ({runs, failures});
  const tests = diagnoses.map(({file, test, verdict, runs, failures, load}) => ({
    file: file.path,
    project: file.project,
    name: test.name,
    verdict: verdict.kind,
    runs,
    failures,
    causes: causesOf(verdict),
    timeZone: verdict.kind === 'timeZone' ? verdict.elsewhere.setup.timeZone : undefined,
    stress: load && {busy: countsOf(load.busy), calm: countsOf(load.calm)},
  }));
  return `${JSON.stringify({version: JSON_VERSION, tests}, null, 2)}\n`;
}

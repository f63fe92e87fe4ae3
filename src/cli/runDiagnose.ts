import {statSync} from 'node:fs';
import {unique} from '../base/records';
import {errorMessage, plural} from '../base/text';
import {brokenRuns, diagnosesJson, diagnosisText, orderArgs, surveyText} from '../diagnose/describeDiagnosis';
import {diagnoseFile} from '../diagnose/diagnoseFile';
import type {Diagnosis} from '../diagnose/Diagnosis';
import type {RunJest} from '../diagnose/Experiments';
import {shortNamePattern} from '../diagnose/namePattern';
import {ProgressLine} from '../io/ProgressLine';
import {withoutCiCommands, type Terminal} from '../io/terminal';
import {writeAtomically} from '../io/writeAtomically';
import {JestProcess, passingArgsOn} from '../jest/diagnose/JestProcess';
import {printableLine} from '../wording/plainText';
import {EXIT, type ExitStatus} from './Command';
import type {Flags} from './flags';
import {protectInputs} from './protectInputs';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const SUGGEST_COMMAND =
  '  Jest was started as npx jest. If your test script sets variables or flags, such as NODE_OPTIONS, add --command "npm test".';

function readPattern(text?: string): RegExp | undefined {
  try {
    return text === undefined ? undefined : new RegExp(text, 'i');
  } catch (cause) {
    throw new Error(`-t must be a regular expression: ${errorMessage(cause)}`, {cause});
  }
}

/** One call of the command. It prints each verdict as soon as that is known. */
class DiagnoseRun {
  readonly diagnoses: Diagnosis[] = [];
  readonly progress = new ProgressLine(process.stderr, process.env);
  readonly #flags: Flags;
  readonly #terminal: Terminal;
  readonly #jest: JestProcess;
  runsOfJest = 0;
  hasBrokenFile = false;

  constructor(flags: Flags, terminal: Terminal, stopSignal: AbortSignal) {
    this.#flags = flags;
    this.#terminal = terminal;
    this.#jest = new JestProcess(flags.command, stopSignal);
  }

  async addFile(file: string): Promise<void> {
    const {runs = 0, seed, randomize, testNamePattern, command = 'npx jest'} = this.#flags;
    const diagnosesBefore = this.diagnoses.length;
    const survey = await diagnoseFile(this.#runnerOf(file), {
      runs,
      pattern: readPattern(testNamePattern),
      order: {seed, randomize},
      onDiagnosis: diagnosis => {
        this.diagnoses.push(diagnosis);
        this.#print(diagnosisText(diagnosis, {command, file}, Date.now()));
      },
    });
    const isBroken = brokenRuns(survey).length > 0;
    if (survey.tests === 0 && !isBroken) {
      throw new Error(
        `No test of ${file} ran${testNamePattern ? ` whose name matches ${testNamePattern}` : ''}.`,
      );
    }
    this.hasBrokenFile ||= isBroken;
    this.#print(surveyText(survey, this.diagnoses.length - diagnosesBefore, file));
    const hasBrokenTest = this.diagnoses
      .slice(diagnosesBefore)
      .some(({verdict}) => verdict.kind === 'broken');
    const failsAlways = hasBrokenTest || (isBroken && survey.tests === 0);
    if (failsAlways && !this.#flags.command) this.#print(SUGGEST_COMMAND);
  }

  #runnerOf(file: string): RunJest {
    const knownNames = new Set<string>();
    return async setup => {
      const {names} = setup;
      const what = names ? `${names.length} of ${plural(knownNames.size, 'test')} in` : 'all tests in';
      this.#showProgress(`Run ${this.runsOfJest + 1}: ${what} ${file}`);
      const others = [...knownNames].filter(name => !names?.includes(name));
      const selection = names ? [`--testNamePattern=${shortNamePattern(names, others)}`] : [];
      const runs = await this.#jest.run(file, [...selection, ...orderArgs(setup)]);
      this.runsOfJest++;
      for (const {name} of runs.flatMap(run => run.tests)) knownNames.add(name);
      return runs;
    };
  }

  #showProgress(text: string): void {
    if (this.progress.isVisible) this.progress.show(text);
    else process.stderr.write(`${withoutCiCommands(printableLine(text))}\n`);
  }

  #print(text: string): void {
    this.progress.clear();
    if (text) this.#terminal.print(text);
  }
}

export async function runDiagnose(inputs: string[], flags: Flags, terminal: Terminal): Promise<ExitStatus> {
  const files = unique(inputs);
  const missing = files.find(file => !statSync(file, {throwIfNoEntry: false})?.isFile());
  if (missing !== undefined) throw new Error(`${missing} is not a file. Give the path of a test file.`);
  if (flags.jsonFile) protectInputs(files, [flags.jsonFile], flags);

  const stop = new AbortController();
  const run = new DiagnoseRun(
    {...flags, command: flags.command && passingArgsOn(flags.command)},
    terminal,
    stop.signal,
  );
  for (const signal of STOP_SIGNALS) process.once(signal, () => stop.abort());
  try {
    for (const file of files) await run.addFile(file);
  } catch (error) {
    run.progress.clear();
    if (!stop.signal.aborted) throw error;
    terminal.warn(`Stopped after ${plural(run.runsOfJest, 'run')} of Jest. The diagnosis is incomplete.`);
    return EXIT.interrupted;
  }
  terminal.print(`Jest ran ${plural(run.runsOfJest, 'time')}.`);
  if (flags.jsonFile) {
    await writeAtomically(flags.jsonFile, diagnosesJson(run.diagnoses)).catch((cause: unknown) => {
      throw new Error(`Could not write ${flags.jsonFile}: ${errorMessage(cause)}`, {cause});
    });
  }
  return run.diagnoses.length > 0 || run.hasBrokenFile ? EXIT.failed : EXIT.passed;
}

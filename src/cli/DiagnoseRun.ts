import {getOrCreate, unique} from '../base/records';
import {errorMessage, listSome, plural} from '../base/text';
import {brokenRuns, diagnosisText, orderArgs, surveyText} from '../diagnose/describeDiagnosis';
import {describeTried} from '../diagnose/describeTried';
import {failuresIn, keyOfFailure, type Failure} from '../diagnose/failures';
import {diagnoseAcrossFiles, type AcrossFiles} from '../diagnose/diagnoseAcrossFiles';
import {diagnoseFile} from '../diagnose/diagnoseFile';
import type {Diagnosis, FileSurvey} from '../diagnose/Diagnosis';
import {Experiments, type FileRun, type Setup} from '../diagnose/Experiments';
import {doubtAbout} from '../diagnose/leftovers';
import {otherTimeZones, withBusyCores} from '../diagnose/machine';
import {shortNamePattern} from '../diagnose/namePattern';
import {OWN_SHELL} from '../io/ownShell';
import {ProgressLine} from '../io/ProgressLine';
import {withoutCiCommands, type Terminal} from '../io/terminal';
import {JestProcess} from '../jest/diagnose/JestProcess';
import {TimeLimitError} from '../jest/diagnose/superviseRun';
import {patternFor} from '../wording/commands';
import {printableLine} from '../wording/plainText';
import type {Flags} from './flags';

const MAX_NAMED_FILES = 5;
const SUGGEST_COMMAND =
  '  Jest was started as npx jest. If your test script sets variables or flags, such as NODE_OPTIONS, add --command "npm test".';
const ONLY_WITH_OTHERS =
  'It failed in a run with other files, and passed alone. No single file was shown to be the cause.';

function readPattern(text?: string): RegExp | undefined {
  try {
    return text === undefined ? undefined : new RegExp(text, 'i');
  } catch (cause) {
    throw new Error(`-t must be a regular expression: ${errorMessage(cause)}`, {cause});
  }
}

/** One call of the command. It prints each verdict as soon as that is known. */
export class DiagnoseRun {
  readonly diagnoses: Diagnosis[] = [];
  readonly progress = new ProgressLine(process.stderr, process.env);
  readonly #files: string[];
  readonly #flags: Flags;
  readonly #pattern?: RegExp;
  readonly #order: Setup;
  readonly #terminal: Terminal;
  readonly #jest: JestProcess;
  readonly #experimentsByFile = new Map<string, Experiments>();
  /** Each result that Jest has given so far. */
  readonly #fileRuns: FileRun[] = [];
  /** Those of a run with other files have none. */
  readonly #setups = new Map<FileRun, Setup>();
  readonly #reportedKeys = new Set<string>();
  /** Whether the latest run had several files, so that the file alone may not repeat it. */
  #isArranged = false;
  runsOfJest = 0;
  hasBrokenFile = false;

  constructor(files: string[], flags: Flags, terminal: Terminal, stopSignal: AbortSignal) {
    this.#files = files;
    this.#flags = flags;
    this.#pattern = readPattern(flags.testNamePattern);
    this.#order = {seed: flags.seed, randomize: flags.randomize};
    this.#terminal = terminal;
    this.#jest = new JestProcess(flags.command, files, stopSignal);
  }

  async diagnose(): Promise<void> {
    const across = await this.#unlessTooLong(() => this.#diagnoseAcrossFiles());
    if (!across) return;
    for (const diagnosis of across.diagnoses) this.#report(diagnosis);
    const hasCause = across.diagnoses.length > 0;
    const surveys: FileSurvey[] = [];
    for (const file of hasCause ? across.failingAlone : this.#files) {
      const survey = await this.#unlessTooLong(() => this.#diagnoseWithin(file));
      if (survey) surveys.push(survey);
    }
    for (const failure of across.unexplained) this.#reportUndecided(failure, ONLY_WITH_OTHERS);
    this.#reportOverlooked();
    if (hasCause) {
      this.#print('The search ends with the first file that is a cause. Diagnose again once that is fixed.');
    }
    if (this.diagnoses.length > 0 || this.hasBrokenFile) return;
    if (surveys.every(survey => survey.tests === 0)) {
      const {testNamePattern} = this.#flags;
      const files = listSome(this.#files, MAX_NAMED_FILES);
      throw new Error(
        `No test of ${files} ran${testNamePattern ? ` whose name matches ${testNamePattern}` : ''}.`,
      );
    }
    this.#print(describeTried(surveys, across.tried));
  }

  #diagnoseAcrossFiles(): Promise<AcrossFiles> {
    return diagnoseAcrossFiles({
      files: this.#files,
      pattern: this.#pattern,
      order: this.#order,
      runs: this.#flags.runs ?? 0,
      runAlone: (file, count) => this.#experimentsOn(file).repeat(this.#order, count),
      runArranged: arrangement => {
        const files = unique(arrangement.rounds.flat());
        this.#isArranged = files.length > 1;
        const how = arrangement.rounds.some(round => round.length > 1) ? 'in pairs' : 'in turn';
        return this.#runJest(`${plural(files.length, 'file')} ${how}`, () =>
          this.#jest.runArranged(arrangement, orderArgs(this.#order)),
        );
      },
      argsToRepeat: arrangement => this.#jest.argsToRepeat(arrangement),
    });
  }

  async #diagnoseWithin(file: string): Promise<FileSurvey> {
    const {runs = 0, stress, command} = this.#flags;
    const diagnosesBefore = this.diagnoses.length;
    const survey = await diagnoseFile(this.#experimentsOn(file), {
      runs,
      pattern: this.#pattern,
      order: this.#order,
      timeZones: otherTimeZones(),
      stress,
      onDiagnosis: diagnosis => this.#report(diagnosis),
    });
    const own = this.diagnoses.slice(diagnosesBefore);
    const isBroken = brokenRuns(survey).length > 0;
    this.hasBrokenFile ||= isBroken;
    for (const failure of failuresIn(brokenRuns(survey)).values()) {
      this.#reportedKeys.add(keyOfFailure(failure));
    }
    this.#print(surveyText(survey, own.length, file));
    const failsAlways =
      own.some(({verdict}) => verdict.kind === 'broken') || (isBroken && survey.tests === 0);
    if (failsAlways && !command) this.#print(SUGGEST_COMMAND);
    return survey;
  }

  /** The experiments follow the tests of the first runs. Under other conditions, a file may fail outside them, or have others. */
  #reportOverlooked(): void {
    const hasOtherFindings = this.diagnoses.length > 0 || this.hasBrokenFile;
    for (const [run, setup] of this.#setups) {
      if (!this.#files.includes(run.file) || (hasOtherFindings && !setup.timeZone && !setup.isStressed)) {
        continue;
      }
      for (const failure of failuresIn([run]).values()) {
        if (failure.test.name && this.#pattern?.test(failure.test.name) === false) continue;
        this.#reportUndecided(failure, `It failed in a run of ${this.#describe(run.file, setup)}.`, setup);
      }
    }
  }

  /** Undefined if a run had to be stopped. The test that it was in gets a verdict. */
  async #unlessTooLong<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof TimeLimitError) || error.progress.running.length === 0) throw error;
      for (const {test: name = '', file, ...place} of error.progress.running) {
        const run = {...place, file: this.#jest.nameOf(file), tests: [], isShuffled: false};
        const why = `It did not end. ${error.message} If it needs that long, raise Jest's testTimeout.`;
        this.#reportUndecided(
          {run, test: {ancestors: [], title: name, name}},
          why,
          this.#isArranged ? undefined : this.#order,
          {
            hasBeenStopped: true,
          },
        );
      }
      return undefined;
    }
  }

  #outcomesOf({run, test}: Failure): {error?: string}[] {
    return this.#fileRuns
      .filter(({file, project}) => file === run.file && project === run.project)
      .flatMap((each): {error?: string}[] =>
        test.name ? each.tests.filter(({name}) => name === test.name) : [each],
      );
  }

  #reportUndecided(failure: Failure, why: string, failingSetup?: Setup, {hasBeenStopped = false} = {}): void {
    if (this.#reportedKeys.has(keyOfFailure(failure)) && !hasBeenStopped) return;
    const {run, test} = failure;
    const outcomes = this.#outcomesOf(failure);
    this.#report({
      file: run,
      test,
      verdict: {kind: 'unknown', why},
      failingSetup,
      runs: outcomes.length + Number(hasBeenStopped),
      failures: outcomes.filter(({error}) => error !== undefined).length + Number(hasBeenStopped),
    });
  }

  #report(found: Diagnosis): void {
    const failure = {run: found.file, test: found.test};
    const why = doubtAbout(
      found,
      this.#fileRuns.map(run => ({run, setup: this.#setups.get(run)})),
    );
    const diagnosis: Diagnosis = why ? {...found, verdict: {kind: 'unknown', why}} : found;
    this.#reportedKeys.add(keyOfFailure(failure));
    this.diagnoses.push(diagnosis);
    this.#print(diagnosisText(diagnosis, this.#flags.command ?? 'npx jest', Date.now(), OWN_SHELL));
  }

  #experimentsOn(file: string): Experiments {
    return getOrCreate(
      this.#experimentsByFile,
      file,
      () => new Experiments(setup => this.#runAlone(file, setup)),
    );
  }

  #knownNamesIn(file: string): string[] {
    return unique(this.#fileRuns.flatMap(run => (run.file === file ? run.tests.map(({name}) => name) : [])));
  }

  #describe(file: string, {names, timeZone, isStressed}: Setup): string {
    const tests = names
      ? `${names.length} of ${plural(this.#knownNamesIn(file).length, 'test')}`
      : 'all tests';
    return `${tests} in ${file}${timeZone ? `, in ${timeZone}` : ''}${isStressed ? ', with busy cores' : ''}`;
  }

  async #runAlone(file: string, setup: Setup): Promise<FileRun[]> {
    const {names, timeZone, isStressed} = setup;
    this.#isArranged = false;
    const others = this.#knownNamesIn(file).filter(name => !names?.includes(name));
    const selection = names
      ? [`--testNamePattern=${patternFor(shortNamePattern(names, others), OWN_SHELL)}`]
      : [];
    const run = () =>
      this.#jest.run(file, [...selection, ...orderArgs(setup)], timeZone ? {TZ: timeZone} : undefined);
    const runs = await this.#runJest(
      this.#describe(file, setup),
      isStressed ? () => withBusyCores(run) : run,
    );
    for (const each of runs) this.#setups.set(each, setup);
    return runs;
  }

  async #runJest(what: string, run: () => Promise<FileRun[]>): Promise<FileRun[]> {
    const text = `Run ${this.runsOfJest + 1}: ${what}`;
    if (this.progress.isVisible) this.progress.show(text);
    else process.stderr.write(`${withoutCiCommands(printableLine(text))}\n`);
    const runs = await run();
    this.runsOfJest++;
    this.#fileRuns.push(...runs);
    return runs;
  }

  #print(text: string): void {
    this.progress.clear();
    if (text) this.#terminal.print(text);
  }
}

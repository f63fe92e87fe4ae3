import {realpathSync, statSync} from 'node:fs';
import {errorMessage, plural} from '../base/text';
import {diagnosesJson} from '../diagnose/describeDiagnosis';
import type {Terminal} from '../io/terminal';
import {writeAtomically} from '../io/writeAtomically';
import {passingArgsOn} from '../jest/diagnose/JestProcess';
import {EXIT, type ExitStatus} from './Command';
import {DiagnoseRun} from './DiagnoseRun';
import type {Flags} from './flags';
import {protectInputs} from './protectInputs';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function runDiagnose(inputs: string[], flags: Flags, terminal: Terminal): Promise<ExitStatus> {
  const missing = inputs.find(file => !statSync(file, {throwIfNoEntry: false})?.isFile());
  if (missing !== undefined) throw new Error(`${missing} is not a file. Give the path of a test file.`);
  const files = [...new Map(inputs.map(file => [realpathSync.native(file), file])).values()];
  if (flags.jsonFile) protectInputs(files, [flags.jsonFile], flags);

  const stop = new AbortController();
  const run = new DiagnoseRun(
    files,
    {...flags, command: flags.command && passingArgsOn(flags.command)},
    terminal,
    stop.signal,
  );
  for (const signal of STOP_SIGNALS) process.once(signal, () => stop.abort());
  try {
    await run.diagnose();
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

import {normalizePath, pathBelow} from '../base/paths';
import {errorMessage} from '../base/text';
import type {Terminal} from '../io/terminal';
import {writeAtomically, type Content} from '../io/writeAtomically';
import {resolveOptionPath} from '../options/resolveOptionPath';
import type {Options} from '../options/table';
import type {Report} from '../report/Report';
import {summarize} from '../summary/summarize';
import type {TestListWriter} from './html/TestListWriter';
import {REPORT_LABEL, type WrittenOutput} from './text/textSummary';

/** A file that is to be written. */
export interface Output {
  label: string;
  /** The absolute path of the file. */
  path: string;
  /** True if the output needs `Run.sources`, which are otherwise read only for the HTML report. */
  usesSources?: boolean;
  write(report: Report): Promise<void>;
}

export function fileOutput(
  label: string,
  path: string,
  render: (report: Report) => Content | Promise<Content>,
): Output {
  return {label, path, write: async report => writeAtomically(path, await render(report))};
}

/** What the reporter, which sees a run from its start to its exit, shares with the outputs. */
export interface LiveRun {
  /** The part of the HTML report that was written while the tests ran. */
  testLists?: TestListWriter;
  /** Receives a function that removes what was appended to a file, in case the verdict changes. */
  onAppend?: (undo: () => void) => void;
}

/** Returns a format's output, or undefined if the options do not ask for it. */
type Format = (options: Options, outputDir: string, live: LiveRun) => Output | undefined;

/** A format that is written to a file. `option` is the name of the option that holds the file's path. */
function fileFormat(
  label: string,
  option: keyof Options & `${string}File`,
  render: (report: Report, testLists?: TestListWriter) => Promise<Content>,
): Format {
  return (options, outputDir, {testLists}) => {
    const file = options[option];
    if (!file) return undefined;
    return fileOutput(label, resolveOptionPath(outputDir, file), report => render(report, testLists));
  };
}

function githubStepSummary(
  {githubSummary}: Options,
  _outputDir: string,
  {onAppend}: LiveRun,
): Output | undefined {
  // Outside GitHub Actions there is no summary to append to.
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (!githubSummary || !path) return undefined;
  return {
    label: 'GitHub summary',
    path,
    async write(report) {
      const {appendGithubSummary} = await import('./githubSummary');
      const undo = await appendGithubSummary(path, await summarize(report));
      onAppend?.(undo);
    },
  };
}

// Each format's code is loaded only if it is written.
const FORMATS: Format[] = [
  fileFormat('JSON', 'jsonFile', async report => {
    const {jsonReport} = await import('./jsonReport');
    return jsonReport(report);
  }),
  fileFormat('JUnit', 'junitFile', async report => {
    const {junitReport} = await import('./junitReport');
    return junitReport(report);
  }),
  fileFormat('Markdown', 'markdownFile', async report => {
    const {markdownReport} = await import('./markdown/markdownReport');
    return markdownReport(await summarize(report));
  }),
  fileFormat('Sonar', 'sonarFile', async report => {
    const {sonarReport} = await import('./sonarReport');
    return sonarReport(report);
  }),
  githubStepSummary,
  fileFormat(REPORT_LABEL, 'htmlFile', async (report, testLists) => {
    const {htmlPage} = await import('./html/htmlPage');
    return htmlPage(report, testLists);
  }),
];

export const planOutputs = (options: Options, outputDir: string, live: LiveRun = {}): Output[] =>
  FORMATS.flatMap(format => format(options, outputDir, live) ?? []);

/**
 * Runs `work` and returns whether it succeeded. An error is printed as a warning and not thrown, because it must not
 * change the run's result.
 */
export async function tryOrWarn(
  task: string,
  terminal: Terminal,
  work: () => void | Promise<void>,
): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    terminal.warn(`Could not ${task}: ${errorMessage(error)}`);
    return false;
  }
}

export async function writeOutputs(
  outputs: readonly Output[],
  report: Report,
  terminal: Terminal,
): Promise<WrittenOutput[]> {
  const written: WrittenOutput[] = [];
  for (const output of outputs) {
    const succeeded = await tryOrWarn(`write ${output.path}`, terminal, () => output.write(report));
    if (!succeeded) continue;
    const pathFromCwd = pathBelow(normalizePath(process.cwd()), normalizePath(output.path));
    written.push({label: output.label, path: pathFromCwd ?? output.path});
  }
  return written;
}

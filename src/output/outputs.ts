import {normalizePath, pathBelow} from '../base/paths';
import {errorMessage} from '../base/text';
import type {Terminal} from '../io/terminal';
import {writeAtomically} from '../io/writeAtomically';
import type {Content} from '../io/writeAtomically';
import type {Report} from '../model/report';
import {resolveOptionPath} from '../options/resolveOptionPath';
import type {Options} from '../options/table';

export interface Output {
  label: string;
  /** Absolute. */
  path: string;
  usesSources?: boolean;
  write(report: Report): Promise<void>;
}

/** A file that was written, with its path as it should be shown. */
export interface WrittenOutput {
  label: string;
  path: string;
}

export const REPORT_LABEL = 'Report';

export function fileOutput(
  label: string,
  path: string,
  render: (report: Report) => Content | Promise<Content>,
): Output {
  return {label, path, write: async report => writeAtomically(path, await render(report))};
}

type Format = (options: Options, outputDir: string) => Output | undefined;

const inFile =
  (
    label: string,
    option: keyof Options & `${string}File`,
    render: (report: Report) => Promise<Content>,
  ): Format =>
  ({[option]: file}, outputDir) =>
    file ? fileOutput(label, resolveOptionPath(outputDir, file), render) : undefined;

function stepSummary({githubSummary}: Options): Output | undefined {
  // Outside GitHub Actions there is no summary to append to.
  const path = githubSummary && process.env.GITHUB_STEP_SUMMARY;
  if (!path) return undefined;
  const write = async (report: Report) => (await import('./githubSummary')).appendGithubSummary(path, report);
  return {label: 'GitHub summary', path, write};
}

// Each format's code is loaded only if it is written.
const FORMATS: Format[] = [
  inFile('JSON', 'jsonFile', async report => (await import('./jsonReport')).jsonReport(report)),
  inFile('JUnit', 'junitFile', async report => (await import('./junitReport')).junitReport(report)),
  inFile('Markdown', 'markdownFile', async report =>
    (await import('./markdownReport')).markdownReport(report),
  ),
  inFile('Sonar', 'sonarFile', async report => (await import('./sonarReport')).sonarReport(report)),
  stepSummary,
  inFile(REPORT_LABEL, 'htmlFile', async report => (await import('./html/htmlPage')).htmlPage(report)),
];

export const planOutputs = (options: Options, outputDir: string): Output[] =>
  FORMATS.flatMap(plan => plan(options, outputDir) ?? []);

/** A fault in an output is told and goes no further: it must not change the run's result. */
export async function attempt(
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
  const written = [];
  for (const output of outputs) {
    if (await attempt(`write ${output.path}`, terminal, () => output.write(report))) {
      written.push({
        label: output.label,
        path: pathBelow(normalizePath(process.cwd()), normalizePath(output.path)) ?? output.path,
      });
    }
  }
  return written;
}

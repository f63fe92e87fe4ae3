// The coverage files that only `merge` writes: those of `--coverage-file` and `--coverage-reporter`.
import path from 'node:path';
import {relativePath} from '../base/paths';
import type {Content} from '../io/writeAtomically';
import {absoluteEntries, istanbulJson} from '../output/istanbulJson';
import {fileOutput, type Output} from '../output/outputs';
import {isInside} from '../project/isInside';
import type {Report} from '../report/Report';
import type {Flags} from './flags';

const reporterNames = ({coverageReporter = []}: Flags): string[] =>
  coverageReporter.flatMap(names => names.split(','));

const coverageDir = (flags: Flags): string => path.resolve(flags.coverageDir ?? 'coverage');

// These Istanbul reporters write files that the command also accepts as inputs, so they could overwrite one.
const JSON_FILE_BY_REPORTER = new Map([
  ['json', 'coverage-final.json'],
  ['json-summary', 'coverage-summary.json'],
]);

/** Lists the coverage files to be written that could also be inputs. */
export function coverageOutputFiles(flags: Flags): string[] {
  const files = flags.coverageFile ? [flags.coverageFile] : [];
  for (const reporter of new Set(reporterNames(flags))) {
    const fileName = JSON_FILE_BY_REPORTER.get(reporter);
    if (fileName) files.push(path.join(coverageDir(flags), fileName));
  }
  return files;
}

/**
 * Throws if a reporter's name is misspelt, so that the user need not wait for the inputs to be read first.
 */
export async function checkReporterNames(flags: Flags): Promise<void> {
  const names = reporterNames(flags);
  if (names.length === 0) return;
  const {createIstanbulReporter} = await import('../coverage/writeIstanbulReports');
  names.forEach(createIstanbulReporter);
}

function requireCoverage({run}: Report): Report['run'] {
  if (!run.coverage) throw new Error('no input has coverage');
  return run;
}

function istanbulReports(flags: Flags, rootDir: string): Output {
  return {
    label: 'Coverage reports',
    path: coverageDir(flags),
    usesSources: true,
    async write(report) {
      const run = requireCoverage(report);
      const {writeIstanbulReports} = await import('../coverage/writeIstanbulReports');
      // Istanbul's default source finder would read any file on disk that an input names.
      const sourceFinder = (file: string): string => {
        const text = run.sources.get(relativePath(rootDir, file)) ?? run.sources.get(file);
        if (text === undefined) throw new Error(`The source of ${file} is not available.`);
        return text;
      };
      // As in Jest, the paths in these reports are relative to the working directory, if it contains the
      // project.
      const projectRoot = isInside('.', rootDir) ? process.cwd() : rootDir;
      const reporters = reporterNames(flags).map(name => [name, {projectRoot}] as const);
      writeIstanbulReports(absoluteEntries(run, rootDir), reporters, {dir: coverageDir(flags), sourceFinder});
    },
  };
}

export function coverageOutputs(flags: Flags, rootDir: string): Output[] {
  const outputs: Output[] = [];
  if (flags.coverageFile) {
    const render = (report: Report): Content => istanbulJson(requireCoverage(report), rootDir);
    outputs.push(fileOutput('Coverage', path.resolve(flags.coverageFile), render));
  }
  if (reporterNames(flags).length > 0) outputs.push(istanbulReports(flags, rootDir));
  return outputs;
}

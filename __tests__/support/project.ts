import {cpSync, existsSync, mkdirSync, readFileSync, symlinkSync} from 'node:fs';
import path from 'node:path';
import {REPOSITORY, temporaryFolder, writeFiles} from './files';
import {debrief, PACKAGE, start} from './processes';

export const JEST = path.join(REPOSITORY, 'node_modules/jest/bin/jest.js');

export const TRANSFORMS = {
  'babel-jest': {},
  'ts-jest': {
    transform: {
      '\\.[jt]s$': [
        require.resolve('ts-jest'),
        {tsconfig: {allowJs: true, isolatedModules: true, esModuleInterop: true}, diagnostics: false},
      ],
    },
  },
  '@swc/jest': {transform: {'\\.[jt]s$': require.resolve('@swc/jest')}},
};

function projectAt(dir, settings) {
  const {cacheDirectory, config, jestBin, node} = settings;
  const read = file => readFileSync(path.join(dir, file), 'utf8');
  const project = {
    dir,
    read,
    json: file => JSON.parse(read(file)),
    has: file => existsSync(path.join(dir, file)),
    write: more => writeFiles(dir, more),
    configure(newOptions, newConfig = config) {
      const reporters = ['default', ['jest-debrief', newOptions]];
      const all = {
        reporters,
        cacheDirectory,
        watchman: false,
        coverageReporters: ['json', 'json-summary'],
        ...newConfig,
      };
      // Jest's projects do not inherit the cache.
      all.projects &&= all.projects.map(each =>
        typeof each === 'string' ? each : {cacheDirectory, ...each},
      );
      project.write({'jest.config.json': all});
    },
    start: (args = [], {cwd = dir, env} = {}) => start(node, [jestBin, ...args], {cwd, env}),
    debrief: (args, how) => debrief(args, {cwd: dir, ...how}),
    jest: (args, how) => project.start(args, how).done,
    /** Another checkout, with the same cache. `place` is a path from this one. */
    copyTo(place) {
      cpSync(dir, path.resolve(dir, place), {recursive: true, verbatimSymlinks: true});
      return projectAt(path.resolve(dir, place), settings);
    },
  };
  return project;
}

/** A small real project with the package installed. `options` are the reporter's; `config` is Jest's. */
export function createProject(
  files,
  {options = {}, config = {}, name = 'app', jestBin = JEST, node = process.execPath} = {},
) {
  const parent = temporaryFolder();
  const dir = path.join(parent, name);
  mkdirSync(path.join(dir, 'node_modules'), {recursive: true});
  symlinkSync(PACKAGE, path.join(dir, 'node_modules/jest-debrief'), 'junction');
  const project = projectAt(dir, {cacheDirectory: path.join(parent, 'cache'), config, jestBin, node});
  project.write({'package.json': {name: 'app'}, ...files});
  project.configure(options);
  return project;
}

/** Jest's own figures from `coverage-summary.json`, by root-relative path. */
export function jestSummary(project) {
  const pick = ({statements, branches, functions, lines}) => ({statements, branches, functions, lines});
  const {total, ...files} = project.json('coverage/coverage-summary.json');
  const relative = file => path.relative(project.dir, file).replaceAll(path.sep, '/');
  return {
    total: pick(total),
    files: Object.fromEntries(
      Object.entries(files).map(([file, summary]) => [relative(file), pick(summary)]),
    ),
  };
}

/** Compares the summary's totals and every file's row on the page with Jest's own figures. */
export function expectCoverageOfJest(project, stdout) {
  const {total, files} = jestSummary(project);
  const format = ({pct, covered, total}) => `${pct}% (${covered}/${total})`;
  expect(stdout).toContain(
    [
      `Statements: ${format(total.statements)}`,
      `Branches: ${format(total.branches)}`,
      `Functions: ${format(total.functions)}`,
      `Lines: ${format(total.lines)}`,
    ].join('\n'),
  );
  const table = project.read('report.html').split('<h2>Coverage by file</h2>')[1].split('</table>')[0];
  const rows = [...table.replace(/<\/?code>/g, '').matchAll(/<tr><td>(.*?)<\/td><\/tr>/g)].map(([, cells]) =>
    cells.split('</td><td>').map(cell => cell.trim()),
  );
  expect(rows.sort()).toEqual(
    Object.entries(files)
      .map(([file, summary]) => [file, ...Object.values(summary).map(format)])
      .sort(),
  );
}

/** Without Babel, whose loading is a third of a small run. */
export const createPlainProject = (files, {config, ...rest} = {}) =>
  createProject(files, {...rest, config: {transform: {}, ...config}});

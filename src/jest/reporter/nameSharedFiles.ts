import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {groupBy} from '../../base/records';
import {compareText} from '../../base/text';
import type {TestFile} from '../../model/testFile';

type ProjectOfFile = [file: TestFile, project: Config.ProjectConfig];

/** Its order is the same in every checkout, which that of Jest's ids is not. */
const settingsOf = (project: Config.ProjectConfig): string =>
  JSON.stringify({...project, id: undefined, name: undefined});

/** The first kind of name that differs for all the projects. */
function namesOf(projects: Config.ProjectConfig[], rootDir: string): string[] {
  const candidates = [
    projects.map(project => relativePath(rootDir, project.rootDir) || '.'),
    projects.map(
      ({testEnvironment}) =>
        /.*jest-environment-([\w-]+)/.exec(testEnvironment)?.[1] ?? relativePath(rootDir, testEnvironment),
    ),
  ];
  return (
    candidates.find(names => new Set(names).size === names.length) ??
    projects.map((_, i) => `unnamed ${i + 1}`)
  );
}

/** Where projects without a `displayName` have run one file, this gives them names, so that links and the history tell them apart. */
export function nameSharedFiles(unnamed: readonly ProjectOfFile[], rootDir: string): void {
  for (const copies of groupBy(unnamed, ([file]) => file.path).values()) {
    if (copies.length === 1 || new Set(copies.map(([, project]) => project)).size < copies.length) continue;
    copies.sort(([, a], [, b]) => compareText(settingsOf(a), settingsOf(b)));
    const names = namesOf(
      copies.map(([, project]) => project),
      rootDir,
    );
    copies.forEach(([file], i) => Object.assign(file, {project: names[i], hasMadeUpProject: true}));
  }
}

// Beside `projects`, Jest ignores in silence what belongs to a project. And `withDebrief` leaves the user's own runner in place.
import path from 'node:path';
import type {Config} from '@jest/types';
import {relativePath} from '../../base/paths';
import {groupBy, unique} from '../../base/records';
import {listSome} from '../../base/text';
import {defaultCacheDirectory, readRootProject} from '../internals/configuration';
import {projectIdOf} from '../internals/projectId';
import {flagValues} from '../invocation/commandLine';
import {configText} from '../invocation/configText';
import {hasJestsOwnRunner, listsSetupFile, namesEntryPoint} from '../protocol/listsSetupFile';
import {wantedLinesOf} from './wantedLines';

type Project = Config.ProjectConfig;

const MAX_NAMED_PROJECTS = 5;

const hasOurRunner = ({runner}: Project): boolean => namesEntryPoint(runner, 'runner');
const hasOwnCache = (project: Project): boolean => project.cacheDirectory !== defaultCacheDirectory();

/** The settings of a project. `clue` is in the text of a configuration that has one. */
const SETTINGS = [
  {key: 'setupFilesAfterEnv', clue: 'jest-debrief/setup', isIn: listsSetupFile},
  {key: 'runner', clue: 'jest-debrief/runner', isIn: hasOurRunner},
  {key: 'cacheDirectory', clue: 'cacheDirectory', isIn: hasOwnCache},
];

/** The top level of the configuration, if it may have a setting that a project lacks, and is no project itself. */
async function ignoredTopLevel(
  config: Config.GlobalConfig,
  projects: readonly Project[],
): Promise<Project | undefined> {
  const lacking = SETTINGS.filter(({isIn}) => !projects.every(isIn));
  if (!config.projects?.length || lacking.length === 0) return undefined;
  const [configFlag] = flagValues(process.argv, '--config', '-c');
  const text = configFlag?.startsWith('{')
    ? configFlag
    : JSON.stringify(configText(config.rootDir, configFlag && path.resolve(configFlag)));
  // Reading the configuration executes it again, so that needs a clue.
  if (!lacking.some(({clue}) => text.includes(clue))) return undefined;
  const top = await readRootProject(process.cwd(), configFlag).catch(() => undefined);
  const isSameAsTop = (project: Project): boolean =>
    top !== undefined &&
    projectIdOf(project) === projectIdOf(top) &&
    SETTINGS.every(({isIn}) => isIn(project) === isIn(top));
  return projects.some(isSameAsTop) ? undefined : top;
}

/** Says which projects lack what the user has asked for, and how to add it. */
export async function missingLinesWarning(
  config: Config.GlobalConfig,
  projects: readonly Project[],
): Promise<string | undefined> {
  const wanted = wantedLinesOf(config);
  const top = await ignoredTopLevel(config, projects);
  const wantsSetupFile = wanted !== undefined || (top && listsSetupFile(top));
  const wantsRunner = wanted?.runner || (top && hasOurRunner(top));
  const nameOf = ({displayName, rootDir}: Project): string =>
    displayName?.name ?? (relativePath(config.rootDir, rootDir) || '.');
  const namesOf = (some: readonly Project[]): string =>
    listSome(unique(some.map(nameOf)).sort(), MAX_NAMED_PROJECTS);
  const linesFor = (project: Project): string =>
    [
      wantsSetupFile && !listsSetupFile(project) && "setupFilesAfterEnv: ['jest-debrief/setup']",
      wantsRunner && !hasOurRunner(project) && hasJestsOwnRunner(project) && "runner: 'jest-debrief/runner'",
      top && hasOwnCache(top) && !hasOwnCache(project) && cacheLine(top, project),
    ]
      .filter(Boolean)
      .join(', ');

  const additions = [...groupBy(config.projects?.length ? projects : [], linesFor)].flatMap(
    ([lines, some]) => (lines ? `In ${namesOf(some)}, add ${lines}.` : []),
  );
  const withOwnRunner = wantsRunner ? projects.filter(project => !hasJestsOwnRunner(project)) : [];
  const place = config.projects?.length ? ` in ${namesOf(withOwnRunner)}` : '';
  const sentences = [
    additions.length > 0 && "Jest's projects do not inherit from the top of its configuration.",
    ...additions,
    withOwnRunner.length > 0 &&
      `Nothing is reused${place}, because the configuration has a runner of its own.`,
    wanted?.sequencer &&
      !namesEntryPoint(config.testSequencer, 'sequencer') &&
      'The history does not order or shard the test files, because the configuration has a testSequencer of its own.',
  ];
  return sentences.filter(Boolean).join(' ') || undefined;
}

function cacheLine(top: Project, project: Project): string {
  const isInCheckout = !relativePath(top.rootDir, top.cacheDirectory).startsWith('..');
  const folder = isInCheckout
    ? `<rootDir>/${relativePath(project.rootDir, top.cacheDirectory)}`
    : top.cacheDirectory;
  return `cacheDirectory: '${folder.replace(/['\\]/g, '\\$&')}'`;
}

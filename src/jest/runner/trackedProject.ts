import {createRequire} from 'node:module';
import path from 'node:path';
import {isModuleNamespaceObject} from 'node:util/types';
import type {Config} from '@jest/types';
import {isPackageFile} from '../../io/realFs';
import {loadedEsModuleFiles} from '../../reuse/earlyCode';
import {resolveFromJest} from '../internals/runningJest';
import type {TrackingModule, TrackingSettings} from '../protocol/TrackingSettings';

export const TRACKING_RUNTIME = path.join(__dirname, 'build', 'trackingRuntime.js');
const MATCHES_NOTHING = '(?!)';
/** Jest loads reporters, transformers and `globalSetup` through this, so they are all its children. */
const JESTS_LOADER = /[\\/]jest-util[\\/]build[\\/]/;

/** A copy of a project's configuration under which workers can record what each test file depends on. */
export function trackedProject(
  project: Config.ProjectConfig,
  {rootDir}: Config.GlobalConfig,
  ignoreEnv?: string[],
): Config.ProjectConfig {
  const settings: TrackingSettings = {
    rootDir,
    projectFolders: [rootDir, project.rootDir, ...project.roots],
    cacheDirectory: project.cacheDirectory,
    ignoreEnv,
    runnerFile: resolveFromJest('jest-runner'),
  };
  return {
    ...project,
    runtime: TRACKING_RUNTIME,
    transform: [[MATCHES_NOTHING, TRACKING_RUNTIME, {...settings}], ...project.transform],
    // Jest would otherwise start to cache the files of a project that has no transformer.
    transformIgnorePatterns: project.transform.length > 0 ? project.transformIgnorePatterns : ['.'],
  };
}

/** These modules, with all that they have required. */
function withAllRequired(files: string[]): Set<NodeJS.Module> {
  const modules = new Set(files.flatMap(file => require.cache[file] ?? []));
  for (const module of modules) {
    if (!JESTS_LOADER.test(module.filename)) module.children.forEach(child => modules.add(child));
  }
  return modules;
}

const BABEL_PLUGIN = /[\\/](babel-|@babel[\\/])(preset|plugin)-/;
/** These read nothing that matters as they load, and would take long to load again. */
const KNOWN_TRANSFORMER = /[\\/]node_modules[\\/](babel-jest|ts-jest|@swc[\\/]jest)[\\/]/;

/**
 * Jest has loaded the transformers in this process already. They are made to load again under observation, as they do in every
 * worker, and so are files such as babel.config.js. A module that other code uses too is left.
 */
function forgetTransformers(projects: Config.ProjectConfig[]): void {
  const files = projects.flatMap(({transform}) => transform.map(([, file]) => file));
  // Once Babel has transformed anything, such as `globalSetup`, it keeps its plugins with what they have read.
  const hasBabelRun = Object.keys(require.cache).some(file => BABEL_PLUGIN.test(file));
  const isKnown = (file: string): boolean => KNOWN_TRANSFORMER.test(file) && !hasBabelRun;
  const modules = withAllRequired(files);
  const ofKnown = withAllRequired(files.filter(isKnown));
  const requiredByOthers = Object.values(require.cache).flatMap(module =>
    module && !modules.has(module) && !JESTS_LOADER.test(module.filename) ? (module.children ?? []) : [],
  );
  // Babel's configuration is a child of a package that Jest uses too.
  const isOfProject = ({filename}: NodeJS.Module): boolean => !isPackageFile(filename);
  const sharedPackages = withAllRequired(requiredByOthers.map(({filename}) => filename));
  const sharedOfProject = withAllRequired(requiredByOthers.filter(isOfProject).map(({filename}) => filename));
  for (const module of modules) {
    const isKept = isOfProject(module)
      ? sharedOfProject.has(module)
      : sharedPackages.has(module) || ofKnown.has(module);
    if (!isKept && !module.filename.endsWith('.node')) delete require.cache[module.filename];
  }
}

/** An ES module cannot be loaded again, so what it has read in this process is not known. */
export function whyUntrackedInBand({transform}: Config.ProjectConfig): string | undefined {
  const isCommonJs = (file: string): boolean =>
    file in require.cache && !isModuleNamespaceObject(require.cache[file]?.exports);
  const isEsModule = transform.some(([, file]) => !isCommonJs(file) && loadedEsModuleFiles().includes(file));
  return isEsModule ? 'in band, a transformer that is an ES module cannot be tracked' : undefined;
}

/** Call this before a test file runs in this process, or a transformer is made that it will share. */
export async function startTrackingInBand(projects: Config.ProjectConfig[]): Promise<void> {
  if (TRACKING_RUNTIME in require.cache) return;
  forgetTransformers(projects);
  await (createRequire(__filename)(TRACKING_RUNTIME) as {default: TrackingModule}).default.idle();
}

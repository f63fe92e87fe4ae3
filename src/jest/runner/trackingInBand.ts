// Jest has loaded the transformers in its main process before us. For tests in that process, they are made to load again under
// observation, as they do in every worker.
import {createRequire} from 'node:module';
import {isModuleNamespaceObject} from 'node:util/types';
import type {Config} from '@jest/types';
import {isPackageFile} from '../../io/realFs';
import {loadedEsModuleFiles} from '../../reuse/earlyCode';
import {JEST_UTIL, KNOWN_TRANSFORMER, NEVER_LOADED_AGAIN} from '../protocol/knownPackages';
import type {TrackingModule} from '../protocol/TrackingSettings';
import {TRACKING_RUNTIME} from './trackedProject';

/** These modules, with all that they have required. Jest loads reporters, transformers and `globalSetup` through jest-util. */
function withAllRequired(files: string[]): Set<NodeJS.Module> {
  const modules = new Set(files.flatMap(file => require.cache[file] ?? []));
  for (const module of modules) {
    if (!JEST_UTIL.test(module.filename)) module.children.forEach(child => modules.add(child));
  }
  return modules;
}

const transformersOf = ({transform}: Config.ProjectConfig): string[] => transform.map(([, file]) => file);

function mayTransformRunner({runner, transformIgnorePatterns}: Config.ProjectConfig): boolean {
  const patterns = transformIgnorePatterns.map(pattern => new RegExp(pattern));
  const files = [runner, ...[...withAllRequired([runner])].map(({filename}) => filename)];
  return files.some(file => !patterns.some(pattern => pattern.test(file)));
}

/**
 * Jest may transform these modules before it starts the runner, and another project may have run without us. A transformer that
 * has worked keeps its configuration and plugins, with what they have read.
 */
const mayHaveWorked = (project: Config.ProjectConfig, config: Config.GlobalConfig): boolean =>
  Boolean(config.globalSetup ?? project.globalSetup ?? project.snapshotResolver) ||
  config.projects?.length > 1 ||
  mayTransformRunner(project);

const isOfProject = ({filename}: NodeJS.Module): boolean => !isPackageFile(filename);

function forgetTransformers(projects: Config.ProjectConfig[], config: Config.GlobalConfig): void {
  const files = projects.flatMap(transformersOf);
  const modules = withAllRequired(files);
  const requiredByOthers = Object.values(require.cache).flatMap(module =>
    module && !modules.has(module) && !JEST_UTIL.test(module.filename) ? (module.children ?? []) : [],
  );
  // Such a module may hold what `globalSetup` has left for an environment.
  const sharedOfProject = withAllRequired(requiredByOthers.filter(isOfProject).map(({filename}) => filename));
  const keptPackages = withAllRequired(
    projects.some(project => mayHaveWorked(project, config))
      ? []
      : [
          ...requiredByOthers.map(({filename}) => filename),
          ...files.filter(file => KNOWN_TRANSFORMER.test(file)),
        ],
  );
  for (const module of modules) {
    const {filename} = module;
    const isKept = isOfProject(module)
      ? sharedOfProject.has(module)
      : keptPackages.has(module) || NEVER_LOADED_AGAIN.test(filename);
    if (!isKept && !filename.endsWith('.node')) delete require.cache[filename];
  }
}

const withEsModules = new Set<string>();

/** An ES module cannot be loaded again, so what it has read in this process is not known. */
export function whyUntrackedInBand(
  project: Config.ProjectConfig,
  config: Config.GlobalConfig,
): string | undefined {
  const files = transformersOf(project);
  const isEsModule = (file: string): boolean =>
    file in require.cache
      ? isModuleNamespaceObject(require.cache[file]?.exports)
      : loadedEsModuleFiles().includes(file);
  // In watch mode, later runs also find what was loaded under observation.
  const hasUnseenWork = mayHaveWorked(project, config) && !(TRACKING_RUNTIME in require.cache);
  const used = hasUnseenWork ? [...withAllRequired(files)].map(({filename}) => filename) : [];
  if ([...files, ...used].some(isEsModule)) withEsModules.add(project.id);
  return withEsModules.has(project.id)
    ? 'in band, a transformer that is or uses an ES module cannot be tracked'
    : undefined;
}

/** Call this before a test file runs in this process, or a transformer does any work for us. */
export async function startTrackingInBand(
  projects: Config.ProjectConfig[],
  config: Config.GlobalConfig,
): Promise<void> {
  if (TRACKING_RUNTIME in require.cache) return;
  forgetTransformers(projects, config);
  await (createRequire(__filename)(TRACKING_RUNTIME) as {default: TrackingModule}).default.idle();
}

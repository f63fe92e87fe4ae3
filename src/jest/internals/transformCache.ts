// Jest keeps each transformed file in `<cacheDirectory>/jest-transform-cache-<project id>-<hash>/<two characters>/`, with
// its source map beside it.
import path from 'node:path';
import type {Config} from '@jest/types';
import {sumOf} from '../../base/numbers';
import {namesIn} from '../../io/realFs';
import {projectIdOf} from './projectId';

/** How many transformed files Jest has in the project's cache. */
export function countCachedTransforms(project: Config.ProjectConfig): number {
  const prefix = `jest-transform-cache-${projectIdOf(project)}-`.replace(/\W/g, '-');
  const caches = namesIn(project.cacheDirectory).filter(name => name.startsWith(prefix));
  const folders = caches.flatMap(name => {
    const cache = path.join(project.cacheDirectory, name);
    return namesIn(cache).map(folder => path.join(cache, folder));
  });
  return sumOf(folders, folder => namesIn(folder).filter(name => !name.endsWith('.map')).length);
}

// Jest keeps each transformed file in `<cacheDirectory>/jest-transform-cache-<project id>-<hash>/<two characters>/`,
// under the name `<the file's name, without its extension and punctuation>_<hash>`.
import {readdirSync, statSync} from 'node:fs';
import path from 'node:path';
import type {Config} from '@jest/types';
import {groupBy} from '../../base/records';
import {projectIdOf} from './projectId';

export interface CacheActivity {
  /** When each file that was transformed since the given time was written to the cache. */
  writeTimes: number[];
  /** Those of `writeTimes` that are of files with the same name as this one. */
  writeTimesOf(file: string): number[];
  hasOlderFiles: boolean;
}

const pathsIn = (folder: string): string[] => readdirSync(folder).map(name => path.join(folder, name));
// Jest writes a file under another name and then renames it, so it may be gone by now.
const modifiedAt = (file: string): number => statSync(file, {throwIfNoEntry: false})?.mtimeMs ?? Infinity;

/** Reads what a project's transform cache shows of the time from `since`. It throws if the cache cannot be read. */
export function readCacheActivity(project: Config.ProjectConfig, since: number): CacheActivity {
  const prefix = `jest-transform-cache-${projectIdOf(project)}-`.replace(/\W/g, '-');
  const caches = pathsIn(project.cacheDirectory).filter(folder => path.basename(folder).startsWith(prefix));
  const folders = caches.flatMap(pathsIn);
  // On a warm cache nothing was written, which the folders' own times show without a look at their files.
  const changedFolders = folders.filter(folder => modifiedAt(folder) >= since);
  const entries = changedFolders
    .flatMap(pathsIn)
    .filter(file => !file.endsWith('.map'))
    .map(file => ({name: path.basename(file).replace(/_[^_]*$/, ''), time: modifiedAt(file)}));
  const writes = entries.filter(({time}) => time >= since && time !== Infinity);
  const writesByName = groupBy(writes, write => write.name);
  return {
    writeTimes: writes.map(({time}) => time),
    writeTimesOf: file =>
      writesByName.get(path.parse(file).name.replace(/\W/g, ''))?.map(({time}) => time) ?? [],
    hasOlderFiles: changedFolders.length < folders.length || entries.some(({time}) => time < since),
  };
}

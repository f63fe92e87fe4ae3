import type {Config} from '@jest/types';
import {getOrCreate, groupBy} from '../../base/records';
import type {TestFile} from '../../model/testFile';
import {countCachedTransforms} from '../internals/transformCache';

/** After an edit, Jest transforms a few files again. That does not make its cache cold. */
const MIN_TRANSFORMS_BESIDE_OLDER = 20;

/** Finds the projects whose transform cache was cold, by counting what Jest adds to it. */
export class ColdCacheWatch {
  readonly #projects = new Map<Config.ProjectConfig, {countAtStart: number; files: TestFile[]}>();

  /** Call this before each test file starts. It returns the list to which the file is added when it has ended. */
  filesOf(project: Config.ProjectConfig): TestFile[] {
    return getOrCreate(this.#projects, project, () => ({
      countAtStart: countCachedTransforms(project),
      files: [],
    })).files;
  }

  /** Marks the files that ran first on a cold cache. Each project has its own transformer, which starts anew. */
  markFirstFiles(): {cacheIsOff?: boolean} {
    let cacheIsOff: boolean | undefined;
    for (const [project, {countAtStart, files}] of this.#projects) {
      const addedCount = countCachedTransforms(project) - (project.cache ? countAtStart : 0);
      // `globalSetup` may have put a few files into an empty cache.
      const minCount = Math.min(countAtStart + 1, Math.max(MIN_TRANSFORMS_BESIDE_OLDER, files.length));
      if (addedCount < (project.cache ? minCount : 1)) continue;
      if (!project.cache) cacheIsOff = true;
      for (const [{timing}] of groupBy(files, file => file.timing?.worker).values()) {
        if (timing?.worker !== undefined) timing.ranFirstOn = 'coldCache';
      }
    }
    return {cacheIsOff};
  }
}

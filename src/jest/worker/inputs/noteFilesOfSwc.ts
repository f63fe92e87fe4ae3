import {createRequire} from 'node:module';
import type {Config} from '@jest/types';
import {getOrCreate} from '../../../base/records';
import {dirname, join, readBytes, resolve} from '../../../io/realFs';
import {statsOf} from '../../../reuse/fingerprints';
import {SWC, type Observer} from './Observer';

const QUOTED = /(?<=")[^"\s]+(?=")/g;

/** The file or the plugin that a text in SWC's options names, if any. */
function fileNamed(text: string, rootDir: string): string[] {
  if (statsOf(resolve(rootDir, text))?.isFile()) return [resolve(rootDir, text)];
  try {
    return [createRequire(join(rootDir, 'importer')).resolve(text)].filter(file => file.endsWith('.wasm'));
  } catch {
    return [];
  }
}

const filesByText = new Map<string, string[]>();

/** SWC's native code looks for `.swcrc` in each folder above a module, and reads the files and plugins that its options name. */
export function noteFilesOfSwc(
  observer: Observer,
  {rootDir, transform}: Config.ProjectConfig,
  module: string,
): void {
  if (!Object.keys(require.cache).some(file => SWC.test(file))) return;
  const files: string[] = [];
  for (let path = module; dirname(path) !== path; path = dirname(path)) {
    files.push(join(dirname(path), '.swcrc'));
  }
  observer.during('jest', () =>
    observer.tools.attempt(() => {
      const ofFiles = files.filter(file => statsOf(file)?.isFile()).map(file => readBytes(file).toString());
      const texts =
        [JSON.stringify(transform.slice(1).map(([, , options]) => options)), ...ofFiles]
          .join()
          .match(QUOTED) ?? [];
      for (const text of texts) {
        files.push(...getOrCreate(filesByText, `${rootDir} ${text}`, () => fileNamed(text, rootDir)));
      }
    }),
  );
  observer.during('transformer', () => files.forEach(file => observer.read('content', file)));
}

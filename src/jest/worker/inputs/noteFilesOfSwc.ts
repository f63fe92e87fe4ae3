import {createRequire} from 'node:module';
import type {Config} from '@jest/types';
import {getOrCreate} from '../../../base/records';
import {dirname, join, readBytes, resolve} from '../../../io/realFs';
import {statsOf} from '../../../reuse/fingerprints';
import {SWC} from '../../protocol/knownPackages';
import type {Observer} from './Observer';
import {fingerprintHere} from './observeProcess';
import {pathsThatWouldShadow, type SwcOptions} from './swcLookups';

const QUOTED = /(?<=")[^"\s]+(?=")/g;
const INLINED_VARIABLES = /(?<="envs"\s*:\s*)\[[^\]]*/;
const HAS_TARGETS = /"env"\s*:/;
const FILES_WITH_TARGETS = ['.browserslistrc', 'browserslist', 'package.json'];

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

/** SWC's native code looks for `.swcrc` in each folder above a module, and reads what its options name. */
export function noteFilesOfSwc(
  observer: Observer,
  {rootDir, transform}: Config.ProjectConfig,
  module: string,
  source: string,
): void {
  if (!Object.keys(require.cache).some(file => SWC.test(file))) return;
  const folders: string[] = [];
  for (let path = module; dirname(path) !== path; path = dirname(path)) folders.push(dirname(path));
  const files = folders.map(folder => join(folder, '.swcrc'));
  const lookedFor: string[] = [];
  const variables: string[] = [];
  const noteOptions = ({text, folder}: SwcOptions): void => {
    for (const name of text.match(QUOTED) ?? []) {
      files.push(...getOrCreate(filesByText, `${rootDir} ${name}`, () => fileNamed(name, rootDir)));
    }
    lookedFor.push(...pathsThatWouldShadow(source, {text, folder}));
    variables.push(...(INLINED_VARIABLES.exec(text)?.[0].match(/\w+/g) ?? []));
    if (!HAS_TARGETS.test(text)) return;
    files.push(...folders.flatMap(each => FILES_WITH_TARGETS.map(name => join(each, name))));
    variables.push('BROWSERSLIST', 'BROWSERSLIST_CONFIG', 'BROWSERSLIST_ENV');
    if (process.env.BROWSERSLIST_CONFIG) files.push(resolve(process.env.BROWSERSLIST_CONFIG));
  };
  observer.during('jest', () =>
    observer.tools.attempt(() => {
      for (const file of files.filter(each => statsOf(each)?.isFile())) {
        noteOptions({text: readBytes(file).toString(), folder: dirname(file)});
      }
      noteOptions({
        text: JSON.stringify(transform.slice(1).map(([, , options]) => options)),
        folder: rootDir,
      });
    }),
  );
  observer.during('transformer', () => {
    for (const file of files) observer.read('content', file);
    for (const path of lookedFor) observer.read('entry', path);
    for (const name of variables) {
      const subject = {kind: 'variable', name} as const;
      observer.readNamed(subject, () => fingerprintHere(subject, observer.settings?.ignoreEnv));
    }
  });
}

import {isBuiltin} from 'node:module';
import {isAbsolute, isPackageFile} from '../../../io/realFs';
import {PROCESS_START, loadedCommonJsFiles} from '../../../reuse/earlyCode';
import type {ImportSubject} from '../../../reuse/Input';
import {
  aroundLoading,
  aroundResolving,
  candidatesOf,
  isRelative,
  requireInput,
} from '../../../reuse/watch/watchLoader';
import {noteCoreModule} from '../../../reuse/watch/watchOtherCode';
import {CI_INFO, JESTS_RUNTIME, MAY_USE_CI_INFO} from '../../protocol/knownPackages';
import type {Observer} from './Observer';
import {isOwnCode} from './whoCalls';

const isOfProject = (file: string): boolean => !isPackageFile(file) && !isOwnCode(file);

/** False only where a package loads a package. */
const involvesProject = (request: string, importer?: string): boolean =>
  isOfProject(importer ?? request) || (isAbsolute(request) && isOfProject(request));

function noteResolution(observer: Observer, subject: ImportSubject, target?: string): void {
  if (!isRelative(subject.name) || observer.work === 'test') {
    observer.add(observer.during('jest', () => requireInput(subject, target)));
  } else if (!isPackageFile(target ?? subject.path) && !isOwnCode(target ?? '')) {
    for (const path of candidatesOf(subject)) {
      observer.read(path.endsWith('package.json') ? 'content' : 'entry', path);
    }
  }
}

/** Makes inputs of all that Node's own loader has loaded, and of what it loads from now on. */
export function observeLoader(observer: Observer): void {
  const earlyFiles = loadedCommonJsFiles();
  observer.during('jest', () => earlyFiles.forEach(file => observer.tools.useSince(file, PROCESS_START)));
  // Such a module may hold what a preload, the configuration or `globalSetup` has read.
  const earlyProjectCode = new Set(earlyFiles.filter(file => isOfProject(file) && !file.endsWith('.json')));

  const mayHoldUnseenInputs = (file: string, importer = ''): boolean =>
    earlyProjectCode.has(file) ||
    (CI_INFO.test(file) && earlyFiles.includes(file) && !MAY_USE_CI_INFO.test(importer));

  aroundLoading(({request, parent}, load) => {
    const {isListening} = observer;
    const isForSandbox =
      (isBuiltin(request) || String(request).endsWith('.node')) && JESTS_RUNTIME.test(parent?.filename ?? '');
    noteCoreModule(observer, request);
    // Even between test files: a later one may use a module that is loaded now, without reading it again.
    if (isForSandbox) return load();
    // Such a module is outside the sandbox, and keeps what it reads for later test files. An environment's is watched for that.
    const isForTest = observer.work === 'test' && !observer.file?.hasCustomEnvironment && !isBuiltin(request);
    if (isForTest && involvesProject(String(request), parent?.filename)) {
      observer.loseTrack("loaded a module with Node's own loader");
    }
    return observer.during('loader', () => {
      const exports = load();
      const loaded = parent?.children?.findLast(child => child.loaded && child.exports === exports);
      if (isListening && loaded && mayHoldUnseenInputs(loaded.filename, parent?.filename)) {
        observer.loseTrack(`uses ${loaded.filename}, which ran before tracking began`);
      }
      // Node opens an add-on only once, which may have been before tracking began.
      if (isListening && loaded?.filename.endsWith('.node')) observer.loadAddOn(loaded.filename);
      return exports;
    });
  });

  aroundResolving((subject, resolve) => {
    const {work} = observer;
    if (work === 'jest') return resolve();
    let target: string | undefined;
    try {
      // What the loader looks at on the way is not recorded, because its answer is.
      return (target = observer.during('jest', resolve));
    } finally {
      noteResolution(observer, subject, target);
    }
  });
}

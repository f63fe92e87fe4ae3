import {isPackageFile, join} from '../../io/realFs';
import {hasPreloads, loadedCommonJsFiles, loadedEsModuleFiles, PROCESS_START} from '../../reuse/earlyCode';
import type {Observed} from '../../reuse/Input';
import {InputRecorder} from '../../reuse/InputRecorder';
import {packageFileOf, requireInstalledBefore, VisiblePackages} from '../../reuse/packages';

/**
 * Returns a function that gives the inputs of what ran before the runner: all code that this process has loaded, the packages
 * that it can see, and the files that the user has listed. When they were read is not known, so none may have changed since the process started.
 */
export function earlyInputs(listedFiles: string[]): () => Observed {
  const commonJsFiles = loadedCommonJsFiles();
  let observed: Observed | undefined;
  return () => {
    if (observed) return observed;
    const recorder = new InputRecorder();
    recorder.attempt(() => {
      const esModuleFiles = loadedEsModuleFiles();
      // A package.json says where the imports of an ES module lead, and which file a linked package stands for.
      const ownPackageFile = !hasPreloads() && packageFileOf(join(process.cwd(), 'file'));
      const ofLinked = commonJsFiles.flatMap(file =>
        isPackageFile(file) ? [] : (packageFileOf(file) ?? []),
      );
      const packageFiles = [
        ...esModuleFiles.flatMap(file => packageFileOf(file) ?? []),
        ...ofLinked.filter(file => file !== ownPackageFile),
      ];
      const modules = [...commonJsFiles, ...esModuleFiles];
      for (const file of [...listedFiles, ...modules, ...packageFiles]) {
        recorder.useSince(file, PROCESS_START);
      }
      const visible = new VisiblePackages();
      for (const input of modules.flatMap(file => visible.newFrom(file))) {
        requireInstalledBefore(input.path, PROCESS_START, modules);
        recorder.add(input);
      }
    });
    return (observed = recorder.finish());
  };
}

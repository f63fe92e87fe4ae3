import {loadedCommonJsFiles, loadedEsModuleFiles, PROCESS_START} from '../../reuse/earlyCode';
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
      const esModuleFiles = loadedEsModuleFiles().flatMap(file => [file, packageFileOf(file) ?? file]);
      for (const file of [...listedFiles, ...commonJsFiles, ...esModuleFiles]) {
        recorder.useSince(file, PROCESS_START);
      }
      const visible = new VisiblePackages();
      for (const input of [...commonJsFiles, ...esModuleFiles].flatMap(file => visible.newFrom(file))) {
        requireInstalledBefore(input.path, PROCESS_START);
        recorder.add(input);
      }
    });
    return (observed = recorder.finish());
  };
}

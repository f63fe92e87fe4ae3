import type {Folders} from '../../reuse/InputRecorder';

/** What the runner puts into a project's configuration. It is part of the key of Jest's transform cache, so it must be the same in every run. */
export interface TrackingSettings {
  folders: Folders;
  /** Jest's own runner, from which its runtime is found. */
  runnerFile: string;
}

import {timeCacheMisses, type Runtime} from '../../internals/runtime';
import type {TimedWork} from '../../protocol/FileReport';
import type {Probe} from '../RunningFile';

export function timeTransforms(runtime: Runtime): Probe {
  const transforms: TimedWork[] = [];
  timeCacheMisses(runtime, timed => transforms.push(timed));
  return {finish: () => ({transforms})};
}

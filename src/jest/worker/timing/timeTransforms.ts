import {timeCacheMisses, type Runtime} from '../../internals/runtime';
import type {TimedTransform} from '../../protocol/FileReport';
import type {Probe} from '../RunningFile';

export function timeTransforms(runtime: Runtime): Probe {
  const transforms: TimedTransform[] = [];
  timeCacheMisses(runtime, timed => transforms.push(timed));
  return {finish: () => ({transforms})};
}

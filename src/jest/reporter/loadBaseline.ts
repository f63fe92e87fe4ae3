import type {Baseline} from '../../gates/baseline/baselineFile';
import {resolveOptionPath} from '../../options/resolveOptionPath';
import type {ShardSettings} from '../invocation/describeShard';

/** Undefined where no baseline is kept. */
export async function loadBaseline({
  config,
  options: {baselineFile},
}: ShardSettings): Promise<Baseline | undefined> {
  if (!baselineFile) return undefined;
  const {readBaseline} = await import('../../gates/baseline/baselineFile');
  return readBaseline(resolveOptionPath(config.rootDir, baselineFile));
}

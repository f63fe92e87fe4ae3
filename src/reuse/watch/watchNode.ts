import type {Listener} from './Listener';
import {watchUnknownFunctions} from './selfCheck';
import {watchFiles} from './watchFiles';
import {watchNetwork} from './watchNetwork';
import {watchOtherCode} from './watchOtherCode';
import {watchTimes} from './watchTimes';
import {allowCloningOfWatched} from './watchVariables';

/** Watches every way out of this process from now on. Call it only once. It throws if Node is not as we know it. */
export function watchNode(listener: Listener): void {
  allowCloningOfWatched();
  watchUnknownFunctions(listener);
  watchFiles(listener);
  watchTimes(listener);
  watchNetwork(listener);
  watchOtherCode(listener);
}

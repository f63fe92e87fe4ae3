import type {Test} from '@jest/reporters';
import type JestSequencer from '@jest/test-sequencer';
import type {Config} from '@jest/types';
import {errorMessage} from '../../base/text';
import {openTerminal} from '../../io/terminal';
import {balanceShards} from '../../shards/plan';
import {leavePlan} from './planHandover';
import {jestsSequencer} from '../internals/sequencer';
import {isWatchMode} from '../invocation/mode';
import {recordedTimes, type RecordedTimes} from './recordedTimes';

type Options = ConstructorParameters<typeof JestSequencer>[0];

/**
 * Jest's default sequencer maintains the cache that `--onlyFailures` needs, so ours extends it. Where it cannot be
 * found, as where Jest is not installed, a stand-in keeps the files' order and no cache.
 */
function baseSequencer(): typeof JestSequencer {
  try {
    return jestsSequencer();
  } catch (error) {
    return class {
      sort(tests: Test[]): Test[] {
        return [...tests];
      }
      cacheResults(): void {
        openTerminal('stderr').warn(
          `The sequencer does not note failures for --onlyFailures: ${errorMessage(error)}.`,
        );
      }
    } as unknown as typeof JestSequencer;
  }
}

/** Uses the times in the history file to make shards that finish together, and to run the longest files first. */
export class BalancingSequencer extends baseSequencer() {
  readonly #config?: Config.GlobalConfig;
  #times?: RecordedTimes;

  /** Jest passes `options` from version 30. */
  constructor(options?: Options) {
    super(options as Options);
    this.#config = options?.globalConfig;
  }

  override async shard(
    tests: Test[],
    {shardIndex, shardCount}: {shardIndex: number; shardCount: number},
  ): Promise<Test[]> {
    this.#times = await recordedTimes(tests, this.#config);
    const {files, whyNoTimes} = this.#times;
    if (whyNoTimes && shardCount > 1) {
      openTerminal('stderr').warn(`The shards are not balanced by time: ${whyNoTimes}.`);
    }
    const shards = balanceShards(files, shardCount).map(shardFiles => shardFiles.map(({test}) => test));
    leavePlan(shards);
    return shards[shardIndex - 1] ?? [];
  }

  override async sort(tests: Test[]): Promise<Test[]> {
    const sorted = await super.sort(tests);
    // In watch mode Jest's order is more useful, because it starts with the files that failed last time.
    if (this.#config && isWatchMode(this.#config)) return sorted;
    this.#times ??= await recordedTimes(tests, this.#config);
    const msByTest = new Map(this.#times.files.map(({test, ms}) => [test, ms]));
    return sorted.sort((a, b) => (msByTest.get(b) ?? 0) - (msByTest.get(a) ?? 0));
  }
}

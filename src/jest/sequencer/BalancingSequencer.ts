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

const JestsSequencer = baseSequencer();

/** Uses the times in the history file to make shards that finish together, and to run the longest files first. */
export class BalancingSequencer extends JestsSequencer {
  readonly #config?: Config.GlobalConfig;
  readonly #options?: Options;
  #times?: RecordedTimes;

  /** Jest passes `options` from version 30. */
  constructor(options?: Options) {
    super(options as Options);
    this.#options = options;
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
    const failed = new Set(await this.#failedIfBailing(tests));
    return sorted.sort(
      (a, b) =>
        Number(failed.has(b)) - Number(failed.has(a)) || (msByTest.get(b) ?? 0) - (msByTest.get(a) ?? 0),
    );
  }

  /**
   * Under `--bail`, the files that failed last time should run first, as they do in Jest. Before Jest 30 a sequencer
   * cannot tell whether `bail` is set, so there they always do.
   */
  async #failedIfBailing(tests: Test[]): Promise<Test[]> {
    if (this.#config && !this.#config.bail) return [];
    // Jest's `allFailedTests` calls `sort`, so calling it on this sequencer would never end.
    return new JestsSequencer(this.#options as Options).allFailedTests?.([...tests]) ?? [];
  }
}

import type {Test} from '@jest/reporters';
import type JestSequencer from '@jest/test-sequencer';
import type {Config} from '@jest/types';
import {openTerminal} from '../../io/terminal';
import {balance} from '../../shards/plan';
import {leavePlan} from './planHandover';
import {jestsSequencer} from '../internals/sequencer';
import {recordedTimes, type RecordedTimes} from './recordedTimes';

type Options = ConstructorParameters<typeof JestSequencer>[0];

/**
 * Jest's default sequencer maintains the cache that `--onlyFailures` needs, so ours extends it. The empty class lets
 * this module load where Jest is not installed.
 */
const BaseSequencer = jestsSequencer() ?? (class {} as unknown as typeof JestSequencer);

/** Uses the times in the history file to make shards that finish together, and to run the longest files first. */
export class BalancingSequencer extends BaseSequencer {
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
    const shards = balance(files, shardCount).map(shardFiles => shardFiles.map(({test}) => test));
    leavePlan(shards);
    return shards[shardIndex - 1] ?? [];
  }

  override async sort(tests: Test[]): Promise<Test[]> {
    const sorted = await super.sort(tests);
    // In watch mode Jest's order is more useful, because it starts with the files that failed last time.
    if (this.#config?.watch || this.#config?.watchAll) return sorted;
    this.#times ??= await recordedTimes(tests, this.#config);
    const msByTest = new Map(this.#times.files.map(({test, ms}) => [test, ms]));
    return sorted.sort((a, b) => (msByTest.get(b) ?? 0) - (msByTest.get(a) ?? 0));
  }
}

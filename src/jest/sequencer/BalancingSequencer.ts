import type {Test} from '@jest/reporters';
import type JestSequencer from '@jest/test-sequencer';
import type {Config} from '@jest/types';
import {openTerminal} from '../../io/terminal';
import {balance} from '../../shards/plan';
import {leavePlan} from './planHandover';
import {jestsSequencer} from '../internals/sequencer';
import {recordedTimes, type Times} from './recordedTimes';

type Options = ConstructorParameters<typeof JestSequencer>[0];

/** Jest's own keeps the cache behind `--onlyFailures`. The package must also load where Jest is not installed. */
const Base = jestsSequencer() ?? (class {} as unknown as typeof JestSequencer);

export class BalancingSequencer extends Base {
  readonly #config?: Config.GlobalConfig;
  #times?: Times;

  /** Jest gives the options from version 30. */
  constructor(options?: Options) {
    super(options as Options);
    this.#config = options?.globalConfig;
  }

  override async shard(
    tests: Test[],
    {shardIndex, shardCount}: {shardIndex: number; shardCount: number},
  ): Promise<Test[]> {
    const {files, lack} = (this.#times = await recordedTimes(tests, this.#config));
    if (lack && shardCount > 1) openTerminal('stderr').warn(`The shards are not balanced by time: ${lack}.`);
    const shards = balance(files, shardCount).map(own => own.map(({test}) => test));
    leavePlan(shards);
    return shards[shardIndex - 1] ?? [];
  }

  override async sort(tests: Test[]): Promise<Test[]> {
    const sorted = await super.sort(tests);
    // While editing, the files that failed last are wanted first.
    if (this.#config?.watch || this.#config?.watchAll) return sorted;
    const {files} = (this.#times ??= await recordedTimes(tests, this.#config));
    const times = new Map(files.map(({test, ms}) => [test, ms]));
    return sorted.sort((a, b) => (times.get(b) ?? 0) - (times.get(a) ?? 0));
  }
}

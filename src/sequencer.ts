import {BalancingSequencer} from './jest/sequencer/BalancingSequencer';

/**
 * This public type does not refer to Jest's types, because users may have any version of Jest, or none that we can
 * resolve.
 */
interface SequencerClass {
  new (options?: object): {
    shard<Test>(tests: Test[], options: {shardIndex: number; shardCount: number}): Promise<Test[]>;
    sort<Test>(tests: Test[]): Promise<Test[]>;
  };
  readonly default: SequencerClass;
}

// The class is the module and also its `default`, so that `require`, `require().default` and `import` all give it.
export = Object.defineProperty(BalancingSequencer, 'default', {
  value: BalancingSequencer,
}) as unknown as SequencerClass;

import {groupBy} from '../../base/records';
import {listSome} from '../../base/text';
import type {ShardHeader} from '../format/schemas';
import {RunIdentities} from './RunIdentities';

const MAX_NAMED_SHARDS = 20;
const SHORT_COMMIT_CHARS = 12;

export interface Shard {
  file: string;
  header: ShardHeader;
  /** Present for a run file that is older than the checkout's state, and has the same sources. */
  olderCommit?: string;
}

export interface MissingShards {
  count: number;
  /** One for each run that has a shard missing. */
  messages: string[];
  /** If the shards are of several runs, the name of each run that lacks a shard, with one of its files. */
  separateRuns: string[];
}

interface Majority<Value> {
  value: Value;
  /** A shard that has the value, to name in messages. */
  example: Shard;
}

/** Finds the most common value. In a tie the newest shard wins, because files left over from earlier runs are older. */
function majorityOf<Value>(shards: Shard[], valueOf: (shard: Shard) => Value): Majority<Value> | undefined {
  const latestEndTime = (group: Shard[]): number => Math.max(...group.map(shard => shard.header.run.endTime));
  const groups = [...groupBy(shards, valueOf)];
  groups.sort(([, a], [, b]) => b.length - a.length || latestEndTime(b) - latestEndTime(a));
  const [largest] = groups;
  if (!largest) return undefined;
  const [value, [example]] = largest;
  return {value, example};
}

const shortCommitOf = ({header}: Shard): string | undefined =>
  header.run.origin.commit?.slice(0, SHORT_COMMIT_CHARS);

/**
 * Works out from all headers which commit a merge should have, and how many shards each run should have. It then
 * refuses shards that do not fit, and tells which shards are missing.
 */
export class ExpectedShards {
  readonly hasSeveralRuns: boolean;
  readonly #treeByCommit = new Map<string | undefined, string>();
  readonly #expectedRevision?: Majority<string | undefined>;
  readonly #expectedTotalByRun = new Map<string, Majority<number> | undefined>();
  readonly #acceptedByKey = new Map<string, Shard>();
  readonly #identities: RunIdentities;

  constructor(shards: Shard[]) {
    for (const {header} of shards) {
      const {commit, tree} = header.run.origin;
      if (tree) this.#treeByCommit.set(commit, tree);
    }
    const shardsWithCommit = shards.filter(({header}) => header.run.origin.commit);
    this.#expectedRevision = majorityOf(shardsWithCommit, shard => this.#revisionOf(shard));

    const currentShards = shards.filter(shard => !this.#isFromOtherRevision(shard));
    this.#identities = new RunIdentities(currentShards.map(({header}) => header));
    for (const [runKey, runShards] of groupBy(currentShards, shard => this.runKeyOf(shard))) {
      const expectedTotal = majorityOf(runShards, ({header}) => header.total);
      this.#expectedTotalByRun.set(runKey, expectedTotal);
    }
    // Only a shard that ran tests has a `configId`.
    const shardsWithTests = currentShards.filter(({header}) => header.configId);
    this.hasSeveralRuns = new Set(shardsWithTests.map(shard => this.runKeyOf(shard))).size > 1;
  }

  get accepted(): Shard[] {
    return [...this.#acceptedByKey.values()];
  }

  runKeyOf({header}: Shard): string {
    return this.#identities.runKeyOf(header);
  }

  /** The shard's name in the report. */
  labelOf({header}: Shard): string {
    const {index, total} = header;
    const runName = this.#runNameOf(header);
    if (total === 1) return runName;
    return this.hasSeveralRuns ? `${runName}, shard ${index}/${total}` : `Shard ${index}/${total}`;
  }

  /**
   * Throws if the shard is from another commit, disagrees with its run about the number of shards, or was accepted
   * before.
   */
  check(shard: Shard): void {
    const {index, total} = shard.header;
    const subject = `${shard.file} (shard ${index}/${total})`;
    if (this.#expectedRevision && this.#isFromOtherRevision(shard)) {
      const {example} = this.#expectedRevision;
      const hint = shard.header.isRunFile ? '. To use an older run file, merge in a checkout' : '';
      throw new Error(
        `${subject} is from commit ${shortCommitOf(shard)}, but ${example.file} is from ${shortCommitOf(example)}${hint}`,
      );
    }
    const expectedTotal = this.#expectedTotalByRun.get(this.runKeyOf(shard));
    if (expectedTotal && expectedTotal.value !== total) {
      throw new Error(
        `${subject} has another shard count than ${expectedTotal.example.file}, which is one of ${expectedTotal.value}`,
      );
    }
    const duplicate = this.#acceptedByKey.get(this.#shardKeyOf(shard));
    if (duplicate) throw new Error(`${subject} is repeated: ${duplicate.file} is the same shard`);
  }

  accept(shard: Shard): void {
    this.#acceptedByKey.set(this.#shardKeyOf(shard), shard);
  }

  missing(): MissingShards {
    const {accepted} = this;
    const commandsWithTests = new Set(
      accepted.filter(({header}) => header.configId).map(({header}) => header.commandId),
    );
    // A shard without tests counts as a run of its own only if no shard of its command had tests.
    const representatives = accepted.filter(
      ({header}) => header.configId ?? !commandsWithTests.has(header.commandId),
    );

    const missing: MissingShards = {count: 0, messages: [], separateRuns: []};
    const runs = [...groupBy(representatives, shard => this.runKeyOf(shard)).values()];
    for (const [{file, header}] of runs) {
      const indexes = this.#missingIndexesInRunOf(header, accepted);
      if (indexes.length === 0) continue;
      const shardNames = indexes.map(index => `${index}/${header.total}`);
      const runSuffix = runs.length > 1 ? ` of ${this.#runNameOf(header)}` : '';
      if (runs.length > 1) missing.separateRuns.push(`"${this.#runNameOf(header)}" (${file})`);
      missing.count += indexes.length;
      missing.messages.push(`Missing shard ${listSome(shardNames, MAX_NAMED_SHARDS)}${runSuffix}`);
    }
    return missing;
  }

  #missingIndexesInRunOf(runHeader: ShardHeader, accepted: Shard[]): number[] {
    const runShards = accepted.filter(
      ({header}) => header.total === runHeader.total && this.#identities.belongsToRunOf(header, runHeader),
    );
    const presentIndexes = new Set(runShards.map(({header}) => header.index));
    const allIndexes = Array.from({length: runHeader.total}, (_, i) => i + 1);
    return allIndexes.filter(index => !presentIndexes.has(index));
  }

  #runNameOf(header: ShardHeader): string {
    return this.#identities.distinguishingTitleOf(header) || header.name;
  }

  /**
   * Identifies the code that a shard ran: by its git tree if that is known, and otherwise by its commit. Some CI
   * systems make a new merge commit in each job, so commits with the same tree count as one.
   */
  #revisionOf({header}: Shard): string | undefined {
    const {commit, tree} = header.run.origin;
    return tree ?? this.#treeByCommit.get(commit) ?? commit;
  }

  #isFromOtherRevision(shard: Shard): boolean {
    return (
      shard.header.run.origin.commit !== undefined &&
      this.#revisionOf(shard) !== this.#expectedRevision?.value
    );
  }

  /**
   * Two files with the same key are the same shard. A configuration may be run unsharded several times, for example
   * on two operating systems, so unsharded runs are the same only if they also started at the same time.
   */
  #shardKeyOf(shard: Shard): string {
    const {index, total, run} = shard.header;
    return `${this.runKeyOf(shard)} ${total === 1 ? run.startTime : index}`;
  }
}

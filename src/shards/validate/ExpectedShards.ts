import {groupBy} from '../../base/records';
import {listSome} from '../../base/text';
import {RunIdentities} from './RunIdentities';
import type {ShardHeader} from '../format/schemas';

const MAX_NAMED_SHARDS = 20;

export interface Shard {
  file: string;
  header: ShardHeader;
}

/** The value that most shards have; between equals, the latest, since leftovers are older. */
function prevailing<T>(
  shards: Shard[],
  valueOf: (shard: Shard) => T,
): {value: T; example: Shard} | undefined {
  const latest = (own: Shard[]): number => Math.max(...own.map(shard => shard.header.run.endTime));
  const [best] = [...groupBy(shards, valueOf)].sort(
    ([, a], [, b]) => b.length - a.length || latest(b) - latest(a),
  );
  return best && {value: best[0], example: best[1][0]};
}

/** Knows which shard files belong together, and which are still to come. */
export class ExpectedShards {
  readonly #commit?: {value: string | undefined; example: Shard};
  readonly #totals = new Map<string, {value: number; example: Shard} | undefined>();
  readonly #admitted = new Map<string, Shard>();
  readonly #identities: RunIdentities;
  readonly hasSeveralRuns: boolean;
  readonly runOf = ({header}: Shard): string => this.#identities.runOf(header);

  readonly #trees = new Map<string | undefined, string>();
  /** Commits with the same tree count as one. */
  readonly #contentOf = ({
    header: {
      run: {origin},
    },
  }: Shard): string | undefined => origin.tree ?? this.#trees.get(origin.commit) ?? origin.commit;

  constructor(shards: Shard[]) {
    for (const {commit, tree} of shards.map(({header}) => header.run.origin)) {
      if (tree) this.#trees.set(commit, tree);
    }
    this.#commit = prevailing(
      shards.filter(({header}) => header.run.origin.commit),
      this.#contentOf,
    );
    const current = shards.filter(shard => !this.#otherCommit(shard));
    this.#identities = new RunIdentities(current.map(({header}) => header));
    for (const [run, own] of groupBy(current, this.runOf)) {
      this.#totals.set(
        run,
        prevailing(own, ({header}) => header.total),
      );
    }
    this.hasSeveralRuns = new Set(current.filter(({header}) => header.configId).map(this.runOf)).size > 1;
  }

  get admitted(): Shard[] {
    return [...this.#admitted.values()];
  }

  label({header}: Shard): string {
    const {index, total} = header;
    const name = this.#identities.titleOf(header) || header.name;
    if (total === 1) return name;
    return `${this.hasSeveralRuns ? `${name}, shard` : 'Shard'} ${index}/${total}`;
  }

  /** Throws if the shard is foreign, or one that has been admitted before. */
  check(shard: Shard): void {
    const {index, total, run} = shard.header;
    const subject = `${shard.file} (shard ${index}/${total})`;
    if (this.#commit && this.#otherCommit(shard)) {
      const {example} = this.#commit;
      throw new Error(
        `${subject} is from commit ${run.origin.commit?.slice(0, 12)}, but ${example.file} is from ${example.header.run.origin.commit?.slice(0, 12)}`,
      );
    }
    const expected = this.#totals.get(this.runOf(shard));
    if (expected && expected.value !== total) {
      throw new Error(
        `${subject} has another shard count than ${expected.example.file}, which is one of ${expected.value}`,
      );
    }
    const twin = this.#admitted.get(this.#keyOf(shard));
    if (twin) throw new Error(`${subject} is repeated: ${twin.file} is the same shard`);
  }

  admit(shard: Shard): void {
    this.#admitted.set(this.#keyOf(shard), shard);
  }

  missing(): {count: number; messages: string[]} {
    const {admitted} = this;
    // A shard without tests stands for a run only if its command has no other.
    const runs = admitted.filter(
      ({header}) =>
        header.configId ??
        !admitted.some(other => other.header.commandId === header.commandId && other.header.configId),
    );
    const result = {count: 0, messages: [] as string[]};
    for (const [{header: run}] of groupBy(runs, this.runOf).values()) {
      const fits = ({header}: Shard): boolean =>
        header.total === run.total && this.#identities.fits(header, run);
      const present = new Set(admitted.filter(fits).map(({header}) => header.index));
      const absent = Array.from({length: run.total}, (_, i) => i + 1).filter(index => !present.has(index));
      if (absent.length === 0) continue;
      const names = listSome(
        absent.map(index => `${index}/${run.total}`),
        MAX_NAMED_SHARDS,
      );
      result.count += absent.length;
      result.messages.push(
        `Missing shard ${names}${this.hasSeveralRuns ? ` of ${this.#identities.titleOf(run) || run.name}` : ''}`,
      );
    }
    return result;
  }

  #otherCommit(shard: Shard): boolean {
    return shard.header.run.origin.commit !== undefined && this.#contentOf(shard) !== this.#commit?.value;
  }

  /** Whole runs of one configuration, say on two systems, are separate runs unless they are copies. */
  #keyOf(shard: Shard): string {
    const {index, total, run} = shard.header;
    return `${this.runOf(shard)} ${total === 1 ? run.startTime : index}`;
  }
}

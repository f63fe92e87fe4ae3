import {relativePath} from '../../base/paths';
import {remember} from '../../base/records';
import {listSome} from '../../base/text';
import {fileLabel} from '../../wording/format';
import type {Plan} from '../plan';
import type {ShardInput} from '../format/ShardReader';
import type {Shard} from './ExpectedShards';

const MAX_NAMED_FILES = 5;

interface Account {
  /** The shard files that ran each test file. */
  ranIn: Map<string, string[]>;
  planned?: {file: string; plan: Plan};
  runsPerFile?: number;
  /** The shards that ran to their end. */
  finished: number[];
}

function differences(a: Plan, b: Plan): string[] {
  const onlyIn = (own: Plan, other: Plan): string[] =>
    own.flatMap((labels, i) => {
      const theirs = new Set(other[i]);
      return labels.filter(label => !theirs.has(label));
    });
  return [...new Set([...onlyIn(a, b), ...onlyIn(b, a)])];
}

/** Proves that each test file of a sharded run ran exactly once. Jest never checks that its shards add up. */
export class TestFileAssignments {
  readonly #accounts = new Map<string, Account>();

  /** Throws, and enters nothing, if the shard does not fit the others of its run. `prefix` is that of its paths. */
  enter(runKey: string, {file, header}: Shard, {run, plan}: ShardInput, prefix: string): void {
    if (header.total === 1) return;
    const account = remember(this.#accounts, runKey, (): Account => ({ranIn: new Map(), finished: []}));
    const moved = plan && account.planned ? differences(plan, account.planned.plan) : [];
    if (moved.length > 0) {
      throw new Error(
        `${file} and ${account.planned?.file} split the tests differently: ${listSome(moved, MAX_NAMED_FILES)}. Probably they read different history files, or found different tests. Give every shard the same history`,
      );
    }

    const labels = run.files.map(({project, path}) =>
      fileLabel({project, path: prefix ? relativePath(`/${prefix}`, `/${path}`) : path}),
    );
    const allowed = Math.max(account.runsPerFile ?? 0, header.runsPerFile ?? 0) || Infinity;
    const repeated = labels.filter(label => (account.ranIn.get(label)?.length ?? 0) >= allowed);
    if (repeated[0]) {
      throw new Error(
        `${listSome(repeated, MAX_NAMED_FILES)} ran twice, in ${file} and in ${account.ranIn.get(repeated[0])?.[0]}. Probably the shards' testSequencer does not split alike on every machine`,
      );
    }
    for (const label of labels) remember(account.ranIn, label, () => []).push(file);
    if (plan) account.planned ??= {file, plan};
    if (allowed !== Infinity) account.runsPerFile = allowed;
    if (run.incomplete.length === 0) account.finished.push(header.index);
  }

  /** A shard that is missing or was cut short is reported as that. */
  ranNowhere(): string | undefined {
    const lost = [...this.#accounts.values()].flatMap(({planned, finished, ranIn}) =>
      finished.flatMap(index => planned?.plan[index - 1] ?? []).filter(label => !ranIn.has(label)),
    );
    return lost.length > 0
      ? `${listSome(lost, MAX_NAMED_FILES)} ran in no shard. Probably a shard ran with another testSequencer, or its runner left files out.`
      : undefined;
  }
}

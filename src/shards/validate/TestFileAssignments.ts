import {relativePath} from '../../base/paths';
import {getOrCreate} from '../../base/records';
import {listSome} from '../../base/text';
import type {TestFile} from '../../model/testFile';
import {labelInJest} from '../../wording/format';
import type {ShardPlan} from '../plan';
import type {ShardInput} from '../format/ShardReader';
import type {Shard} from './ExpectedShards';

const MAX_NAMED_FILES = 5;

/** What the shards of one run have shown so far. */
interface RunAssignments {
  /** For each test file's label (`[project] path`), the shard files that ran it. */
  shardFilesByLabel: Map<string, string[]>;
  /**
   * The first shard that had a plan, which is the sequencer's split of the test files. The plans of later shards must
   * match it.
   */
  firstPlanned?: {file: string; plan: ShardPlan};
  runsPerFile?: number;
  /** The indexes of the shards that ran to their end. */
  finishedIndexes: number[];
}

/** The labels that are in one shard in `plan`, but not in that same shard in `otherPlan`. */
function labelsOnlyIn(plan: ShardPlan, otherPlan: ShardPlan): string[] {
  return plan.flatMap((labels, shardIndex) => {
    const otherLabels = new Set(otherPlan[shardIndex]);
    return labels.filter(label => !otherLabels.has(label));
  });
}

function checkSamePlan(file: string, plan: ShardPlan, first: {file: string; plan: ShardPlan}): void {
  const differingLabels = [
    ...new Set([...labelsOnlyIn(plan, first.plan), ...labelsOnlyIn(first.plan, plan)]),
  ];
  if (differingLabels.length === 0) return;
  throw new Error(
    `${file} and ${first.file} split the tests differently: ${listSome(differingLabels, MAX_NAMED_FILES)}. Probably they read different history files, or found different tests. Give every shard the same history`,
  );
}

/** A plan's labels are relative to the shard's own root, so the prefix that the merge added is taken off again. */
function labelInPlan(file: TestFile, pathPrefix: string): string {
  const {path} = file;
  // Both paths start at the repository's root. The leading slashes make them absolute.
  const pathInPackage = pathPrefix ? relativePath(`/${pathPrefix}`, `/${path}`) : path;
  return labelInJest({...file, path: pathInPackage});
}

/** Checks that each test file of a sharded run ran exactly once. Jest itself never checks that its shards add up. */
export class TestFileAssignments {
  readonly #assignmentsByRun = new Map<string, RunAssignments>();

  /** Records the test files that a shard ran. If they conflict with another shard's, it throws and records nothing. */
  add(runKey: string, {file, header}: Shard, {run, plan}: ShardInput, pathPrefix: string): void {
    if (header.total === 1) return;
    const assignments = getOrCreate(this.#assignmentsByRun, runKey, (): RunAssignments => ({
      shardFilesByLabel: new Map(),
      finishedIndexes: [],
    }));
    const {shardFilesByLabel, firstPlanned} = assignments;
    if (plan && firstPlanned) checkSamePlan(file, plan, firstPlanned);

    const labels = run.files.map(testFile => labelInPlan(testFile, pathPrefix));
    // Shard files of version 1 do not record `runsPerFile`. If no shard does, there is no limit to check.
    const allowedRuns = Math.max(assignments.runsPerFile ?? 0, header.runsPerFile ?? 0) || Infinity;
    const repeatedLabels = labels.filter(label => (shardFilesByLabel.get(label)?.length ?? 0) >= allowedRuns);
    const [firstRepeated] = repeatedLabels;
    if (firstRepeated) {
      const otherFile = shardFilesByLabel.get(firstRepeated)?.[0];
      throw new Error(
        `${listSome(repeatedLabels, MAX_NAMED_FILES)} ran twice, in ${file} and in ${otherFile}. Probably the shards' testSequencer does not split alike on every machine`,
      );
    }

    for (const label of labels) getOrCreate(shardFilesByLabel, label, () => []).push(file);
    if (plan) assignments.firstPlanned ??= {file, plan};
    if (allowedRuns !== Infinity) assignments.runsPerFile = allowedRuns;
    if (run.incomplete.length === 0) assignments.finishedIndexes.push(header.index);
  }

  /**
   * Returns a message if planned test files ran in no shard. It ignores the test files of shards that are missing or
   * were cut short, because those shards are reported already.
   */
  unrunFilesMessage(): string | undefined {
    const unrunLabels = [...this.#assignmentsByRun.values()].flatMap(assignments => {
      const {firstPlanned, finishedIndexes, shardFilesByLabel} = assignments;
      const plannedLabels = finishedIndexes.flatMap(index => firstPlanned?.plan[index - 1] ?? []);
      return plannedLabels.filter(label => !shardFilesByLabel.has(label));
    });
    if (unrunLabels.length === 0) return undefined;
    return `${listSome(unrunLabels, MAX_NAMED_FILES)} ran in no shard. Probably a shard ran with another testSequencer, or its runner left files out.`;
  }
}

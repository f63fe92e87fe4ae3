// A retry is a shard that was run again with `--onlyFailures`. A merge folds it into the shard's first attempt.
import path from 'node:path';
import type {ShardHeader} from '../format/schemas';
import type {Shard} from './ExpectedShards';

const SHORT_COMMIT_CHARS = 12;

type Command = Omit<ShardHeader, 'run'>;

/** Whether `retry` has the same command, configuration and shard as `first`, apart from `--onlyFailures`. */
export function isRetryOf(retry: Command, first: Command): boolean {
  // A retry that found no failed test to run does not know its configuration.
  const hasSameConfig =
    !retry.configId || (retry.configId === first.configId && retry.settingsId === first.settingsId);
  return (
    retry.retryOf === first.commandId &&
    !first.retryOf &&
    retry.index === first.index &&
    retry.total === first.total &&
    retry.options.title === first.options.title &&
    hasSameConfig
  );
}

const startTimeOf = ({header}: Shard): number => header.run.startTime;

/**
 * Finds the first attempt of each retry, and orders the retries by their start. A run with `--onlyFailures` whose first
 * attempt is not among the shards is left out: it counts as a filtered run of its own.
 */
export function firstAttemptsByRetry(shards: readonly Shard[]): Map<Shard, Shard> {
  const byStartTime = [...shards].sort((a, b) => startTimeOf(a) - startTimeOf(b));
  const firstAttempts = new Map<Shard, Shard>();
  for (const retry of byStartTime.filter(({header}) => header.retryOf)) {
    const candidates = byStartTime.filter(({header}) => isRetryOf(retry.header, header));
    // Several CI jobs can run one command, as on two operating systems. The files of one job lie in one folder.
    const inSameFolder = candidates.filter(({file}) => path.dirname(file) === path.dirname(retry.file));
    const likeliest = inSameFolder.length > 0 ? inSameFolder : candidates;
    const first = likeliest.findLast(shard => startTimeOf(shard) <= startTimeOf(retry)) ?? likeliest[0];
    if (first) firstAttempts.set(retry, first);
  }
  return firstAttempts;
}

export const otherCodeError = (retry: Shard, first: Shard, difference: string): Error =>
  new Error(`${retry.file} retries ${first.file} on other code: ${difference}. Run the whole shard again`);

/** Throws unless the retry came after its first attempt, and git says that both ran the same code. */
export function checkRetry(retry: Shard, first: Shard): void {
  const [origin, firstOrigin] = [retry.header.run.origin, first.header.run.origin];
  const isSameRevision =
    origin.commit === firstOrigin.commit || (origin.tree && origin.tree === firstOrigin.tree);
  if (!isSameRevision) {
    const [commit, firstCommit] = [origin, firstOrigin].map(
      ({commit}) => commit?.slice(0, SHORT_COMMIT_CHARS) ?? 'unknown',
    );
    throw otherCodeError(
      retry,
      first,
      `it is from commit ${commit}, and the first attempt from ${firstCommit}`,
    );
  }
  if (origin.editsId !== firstOrigin.editsId) {
    throw otherCodeError(retry, first, 'their uncommitted changes differ');
  }
  if (startTimeOf(retry) < startTimeOf(first)) {
    throw new Error(`${retry.file} is the retry of an earlier run than ${first.file}`);
  }
}

import {readdirSync, rmSync} from 'node:fs';
import path from 'node:path';
import type {Run} from '../model/run';
import {SHARD_EXTENSION} from './format/constants';
import {readShardHeader, readTestPaths} from './format/readShard';
import type {ShardHeader} from './format/schemas';
import {isRetryOf} from './validate/retries';

/** Whether `oldHeader` is from the same command as `newHeader`, but from before an edit of the configuration file. */
function isFromBeforeConfigEdit(oldHeader: ShardHeader, newHeader: Omit<ShardHeader, 'run'>): boolean {
  // `commandId` also changes with the configuration's projects, but it is all that older headers have.
  const isSameCommand = oldHeader.invocationId
    ? oldHeader.invocationId.command === newHeader.invocationId?.command
    : oldHeader.commandId === newHeader.commandId;
  if (!isSameCommand || oldHeader.rootDir !== newHeader.rootDir || oldHeader.total !== newHeader.total) {
    return false;
  }
  // With unchanged text, the configurations differ by environment variables or flags, which makes them separate runs.
  return oldHeader.invocationId?.configText !== newHeader.invocationId?.configText;
}

/** An old file with entirely different tests is not replaced by the new run. Deleting it would hide its failures. */
async function isSafeToReplace(
  shardFile: string,
  oldHeader: ShardHeader,
  newHeader: Omit<ShardHeader, 'run'>,
  run: Run,
): Promise<boolean> {
  // A header has a `configId` only if its shard ran some test, so a file without one has no failures to hide.
  if (!oldHeader.configId) return true;
  // The edit did not change the resolved configuration, so Jest selected the same tests.
  if (oldHeader.configId === newHeader.configId) return true;
  const pathsInRun = new Set(run.files.map(testFile => testFile.path));
  const pathsInShard = await readTestPaths(shardFile).catch(() => []);
  return pathsInShard.some(testPath => pathsInRun.has(testPath));
}

/**
 * Deletes the shard files that `writtenFile` replaces. A shard file's name has a hash of the configuration, so after
 * the configuration is edited, a new run does not overwrite the old file, and a merge would count both. The
 * retries of the run that it replaces are deleted too.
 */
export async function removeReplacedShardFiles(
  writtenFile: string,
  header: Omit<ShardHeader, 'run'>,
  run: Run,
): Promise<void> {
  // A retry adds to the files before it.
  if (header.retryOf) return;
  const folder = path.dirname(writtenFile);
  // For `shard-1-of-4-<hash>.debrief`, this is `shard-1-of-4-`.
  const nameBeforeHash = path.basename(writtenFile).replace(/[^-]*$/, '');
  for (const name of readdirSync(folder)) {
    const file = path.join(folder, name);
    if (file === writtenFile || !name.startsWith(nameBeforeHash) || !name.endsWith(SHARD_EXTENSION)) continue;
    const oldHeader = await readShardHeader(file).catch(() => undefined);
    if (!oldHeader) continue;
    const isReplaced =
      isRetryOf(oldHeader, header) ||
      (isFromBeforeConfigEdit(oldHeader, header) && (await isSafeToReplace(file, oldHeader, header, run)));
    if (isReplaced) rmSync(file, {force: true});
  }
}

import {readdirSync, rmSync} from 'node:fs';
import path from 'node:path';
import type {Run} from '../model/run';
import {SHARD_EXTENSION} from './format/constants';
import {readShardHeader, readTestPaths} from './format/readShard';
import type {ShardHeader} from './format/schemas';

function isEditedSince(old: ShardHeader, header: Omit<ShardHeader, 'run'>): boolean {
  const sameCommand = old.rerunId
    ? old.rerunId.command === header.rerunId?.command
    : old.commandId === header.commandId;
  if (!sameCommand || old.rootDir !== header.rootDir || old.total !== header.total) return false;
  // One text that gives two configurations, by variables or flags, makes separate runs.
  return old.rerunId?.configText !== header.rerunId?.configText;
}

/** After an edit of the configuration, a rerun has another file name. The earlier file would be counted too. */
export async function removeReplaced(
  written: string,
  header: Omit<ShardHeader, 'run'>,
  {files}: Run,
): Promise<void> {
  const folder = path.dirname(written);
  const stem = path.basename(written).replace(/[^-]*$/, '');
  for (const name of readdirSync(folder)) {
    const file = path.join(folder, name);
    if (file === written || !name.startsWith(stem) || !name.endsWith(SHARD_EXTENSION)) continue;
    const old = await readShardHeader(file).catch(() => undefined);
    if (!old || !isEditedSince(old, header)) continue;
    // A run of other tests is no earlier version of this one, and its failures must not vanish.
    const ran = new Set(files.map(own => own.path));
    const overlaps = async (): Promise<boolean> =>
      (await readTestPaths(file).catch(() => [])).some(own => ran.has(own));
    if (!old.configId || old.configId === header.configId || (await overlaps())) rmSync(file, {force: true});
  }
}

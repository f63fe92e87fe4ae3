import {groupBy} from '../base/records';
import {plural} from '../base/text';
import type {TestFile} from '../model/testFile';
import {fileStartTime} from '../model/time';
import {formatMegabytes} from '../wording/format';

const MIN_FILES = 4;
const MIN_GROWTH_BYTES = 50 * 2 ** 20;
/** A heap grows steadily if it is larger after at least this share of the files than before them. */
const MIN_GROWING_SHARE = 0.8;
/** A fall by more than this share shows that the heap held garbage, which Node had just not collected yet. */
const MAX_FALL_SHARE = 0.2;

interface Growth {
  fromBytes: number;
  toBytes: number;
  fileCount: number;
}

function steadyGrowthOf(workersFiles: TestFile[]): Growth | undefined {
  const sizes = workersFiles
    .sort((a, b) => fileStartTime(a) - fileStartTime(b))
    .map(file => file.heapBytes ?? 0);
  const [fromBytes = 0] = sizes;
  const toBytes = sizes.at(-1) ?? 0;
  const growingCount = sizes.filter((size, i) => size > (sizes[i - 1] ?? Infinity)).length;
  const hasFallen = sizes.some((size, i) => size < (1 - MAX_FALL_SHARE) * (sizes[i - 1] ?? 0));
  const isSteady =
    sizes.length >= MIN_FILES && !hasFallen && growingCount >= MIN_GROWING_SHARE * (sizes.length - 1);
  return isSteady && toBytes - fromBytes >= MIN_GROWTH_BYTES
    ? {fromBytes, toBytes, fileCount: sizes.length}
    : undefined;
}

/** Says if a worker's heap grew from file to file. Jest measures the heap only under `--logHeapUsage`. */
export function heapHint(files: readonly TestFile[]): string | undefined {
  const measured = files.filter(file => file.heapBytes !== undefined && file.timing?.workerId !== undefined);
  const filesByWorker = groupBy(measured, file => `${file.shard} ${file.timing?.workerId}`);
  const growths = [...filesByWorker.values()].flatMap(files => steadyGrowthOf(files) ?? []);
  const [largest] = growths.sort((a, b) => b.toBytes - b.fromBytes - (a.toBytes - a.fromBytes));
  if (!largest) return undefined;
  const {fromBytes, toBytes, fileCount} = largest;
  return (
    `A worker's heap grew steadily, from ${formatMegabytes(fromBytes)} to ${formatMegabytes(toBytes)} over ${plural(fileCount, 'file')}. ` +
    'If it also does under node --expose-gc, the tests leak memory: look for the leak with --detectLeaks, or set workerIdleMemoryLimit.'
  );
}

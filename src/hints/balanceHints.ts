// Hints about workers and shards that finish at different times.
import {sumOf} from '../base/numbers';
import {plural} from '../base/text';
import {fileEndTime, fileMs} from '../model/time';
import {formatDuration} from '../wording/format';
import {pathSpan} from '../wording/text';
import {slowestPart, type Advisor} from './Advisor';

export const fileRunningAlone: Advisor = (run, time) => {
  const part = slowestPart(time);
  if (!part || part.workers < 2) return undefined;
  const [lastFile, previousFile] = run.files
    .filter(file => file.shard === part.label)
    .sort((a, b) => fileEndTime(b) - fileEndTime(a));
  if (!lastFile || !previousFile || lastFile.isSerial || lastFile.tests.length === 0) return undefined;

  const ownMs = fileMs(lastFile);
  const aloneMs = Math.min(ownMs, fileEndTime(lastFile) - fileEndTime(previousFile));
  // Concurrent tests may each take most of it.
  const longTimes = lastFile.tests.flatMap(({durationMs}) =>
    durationMs && durationMs > ownMs / 2 ? durationMs : [],
  );
  const longTestMs = longTimes.length === 1 ? longTimes[0] : undefined;
  // At best, the time for which the file ran alone is shared evenly among all workers. Each part would repeat all but the tests.
  const splitSavingMs = Math.min(aloneMs, lastFile.timing?.phases.tests ?? ownMs) * (1 - 1 / part.workers);
  const savingMs = longTestMs ? Math.min(aloneMs, longTestMs) : splitSavingMs;
  const remedy = longTestMs ? 'Most of it is one test: shortening that' : 'Splitting it';
  return {
    savingMs,
    text: [
      pathSpan(lastFile),
      ` ran alone for ${formatDuration(aloneMs)}, with ${plural(part.workers - 1, 'worker')} idle. `,
      `${remedy} could save up to ${formatDuration(savingMs)}.`,
    ],
  };
};

export const unevenShards: Advisor = (run, {parts}) => {
  const shards = parts.filter(part => part.isShard).sort((a, b) => b.wallMs - a.wallMs);
  const [slowest] = shards;
  if (!slowest) return undefined;

  const meanMs = sumOf(shards, shard => shard.wallMs) / shards.length;
  const longestFileMs = run.files.reduce((maxMs, file) => Math.max(maxMs, fileMs(file)), 0);
  // However well the shards are balanced, one of them has to run the longest file.
  const balancedMs = Math.max(meanMs, longestFileMs + slowest.startMs + slowest.finishMs);
  const savingMs = slowest.wallMs - balancedMs;
  const remedy = slowest.wasBalancedBySequencer
    ? 'see that the sequencer gets a recent history'
    : "use testSequencer: 'jest-debrief/sequencer' with a historyFile";
  return {
    savingMs,
    text: [
      `${slowest.label} took ${formatDuration(slowest.wallMs)}, and the average shard ${formatDuration(meanMs)}. `,
      `Balancing them could save up to ${formatDuration(savingMs)}: ${remedy}.`,
    ],
  };
};

// Advice as a function of measured figures. Below the floors it is silent.

import {plural} from '../base/text';
import type {Run, RunPart} from '../model/run';
import {sumOf, wholeEnd, wholeMs, type RunTime} from '../model/time';
import {fileLabel, formatDuration} from '../wording/format';

const MAX_HINTS = 2;
const MIN_STAKE_MS = 1000;
const MIN_STAKE_SHARE = 0.05;
const LARGE_SHARE = 0.15;
const MANY_MODULES = 20;
const FEW_CALLED_SHARE = 0.25;

interface Hint {
  /** Wall time. */
  stakeMs: number;
  text: string;
}

type Advisor = (run: Run, time: RunTime) => Hint | undefined;

const slowestPart = ({parts}: RunTime): RunPart | undefined =>
  [...parts].sort((a, b) => b.wallMs - a.wallMs)[0];

const loneFile: Advisor = (run, time) => {
  const part = slowestPart(time);
  const [last, before] = run.files
    .filter(file => file.shard === part?.label)
    .sort((a, b) => wholeEnd(b) - wholeEnd(a));
  if (!part || part.workers < 2 || !last || !before) return undefined;
  const aloneMs = Math.min(wholeMs(last), wholeEnd(last) - wholeEnd(before));
  const isOneTest = last.tests.some(test => (test.durationMs ?? 0) > wholeMs(last) / 2);
  const stakeMs = aloneMs * (1 - 1 / part.workers);
  return {
    stakeMs,
    text: `${fileLabel(last)} ran alone for ${formatDuration(aloneMs)}, with ${plural(part.workers - 1, 'worker')} idle. ${isOneTest ? 'Most of it is one test: shortening that' : 'Splitting it'} could save up to ${formatDuration(stakeMs)}.`,
  };
};

const unevenShards: Advisor = (run, {parts}) => {
  const shards = parts.filter(part => part.isShard).sort((a, b) => b.wallMs - a.wallMs);
  const [slowest] = shards;
  if (!slowest) return undefined;
  const meanMs = sumOf(shards, shard => shard.wallMs) / shards.length;
  const longestMs = run.files.reduce((most, file) => Math.max(most, wholeMs(file)), 0);
  const stakeMs = slowest.wallMs - Math.max(meanMs, longestMs + slowest.startMs + slowest.finishMs);
  return {
    stakeMs,
    text: `${slowest.label} took ${formatDuration(slowest.wallMs)}, and the average shard ${formatDuration(meanMs)}. Balancing them could save up to ${formatDuration(stakeMs)}: ${slowest.isPlanned ? 'see that the sequencer gets a recent history' : "use testSequencer: 'jest-debrief/sequencer' with a historyFile"}.`,
  };
};

/** Time that all workers share. */
function spread(ms: number, {workers}: RunTime, textOf: (amount: string) => string): Hint {
  const stakeMs = ms / workers;
  return {
    stakeMs,
    text: textOf(workers > 1 ? `${formatDuration(stakeMs)} per worker` : formatDuration(stakeMs)),
  };
}

const domEnvironment: Advisor = ({files}, time) => {
  const own = files.filter(file => file.timing?.hasDom);
  return spread(
    sumOf(own, file => file.timing?.phases.environment),
    time,
    amount =>
      `Starting a DOM environment for ${plural(own.length, 'file')} took ${amount}. Give files that need no DOM "@jest-environment node".`,
  );
};

const setupFiles: Advisor = ({files}, time) =>
  files.length > 1
    ? spread(
        time.phases.setup ?? 0,
        time,
        amount =>
          `Set-up files ran again for each of ${plural(files.length, 'test file')}, and took ${amount}. Move what few tests need into those, and what is needed once into globalSetup.`,
      )
    : undefined;

const idleImports: Advisor = ({files}, time) => {
  const wasteful = files.flatMap(file => {
    const {loaded = 0, called = 0} = file.timing?.modules ?? {};
    const ms = file.timing?.phases.load ?? 0;
    return loaded >= MANY_MODULES && called <= FEW_CALLED_SHARE * loaded ? {file, loaded, called, ms} : [];
  });
  const [worst] = wasteful.sort((a, b) => b.ms - a.ms);
  return (
    worst &&
    spread(
      sumOf(wasteful, ({ms}) => ms),
      time,
      amount =>
        `${plural(wasteful.length, 'file')} took ${amount} to reach the first test, loading many modules and calling into few: ${fileLabel(worst.file)} loads ${worst.loaded} and calls ${worst.called}. Import from the modules themselves, not from an index, and check for a slow beforeAll.`,
    )
  );
};

const coverageHandover: Advisor = ({files, usesFastCoverage}, time) => {
  // Only Babel's counters are copied and merged file by file.
  const ms = sumOf(files, ({timing}) => timing?.modules && timing.phases.handover);
  return usesFastCoverage || ms < LARGE_SHARE * sumOf(files, wholeMs)
    ? undefined
    : spread(
        ms,
        time,
        amount =>
          `Handing coverage over after each file took ${amount}. Set fastCoverage: true, with 'jest-debrief/setup' in setupFilesAfterEnv.`,
      );
};

const ADVISORS = [coverageHandover, loneFile, unevenShards, domEnvironment, setupFiles, idleImports];

export function timeHints(run: Run, time: RunTime): string[] {
  // Shards may wait for a machine, which is no part of their time.
  const floorMs = Math.max(MIN_STAKE_MS, MIN_STAKE_SHARE * (slowestPart(time)?.wallMs ?? 0));
  return ADVISORS.flatMap(advise => advise(run, time) ?? [])
    .filter(hint => hint.stakeMs >= floorMs)
    .sort((a, b) => b.stakeMs - a.stakeMs)
    .slice(0, MAX_HINTS)
    .map(hint => hint.text);
}

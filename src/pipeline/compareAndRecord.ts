import type {GateInput} from '../gates/plannedGate';
import {consultHistory, type HistorySettings} from '../history/consultHistory';
import {readHistory} from '../history/historyFile';
import {endTimeInRunId} from '../history/identity';
import type {RunHistory} from '../history/RunHistory';
import {isOnDefaultBranch} from '../project/isOnDefaultBranch';
import {readAncestry} from '../project/readAncestry';
import {sourceReader} from '../project/readSources';

/** Compares a run with the history and records it there, with what the checkout knows about branches and sources. */
export async function compareAndRecord(
  {run, summaries, rootDir, git}: GateInput,
  settings: Pick<HistorySettings, 'file' | 'limit' | 'title' | 'onlyRead' | 'awaitsMerge' | 'warn'>,
): Promise<RunHistory | undefined> {
  const coverage = summaries && {summaries, sourceOf: sourceReader(run, rootDir)};
  return consultHistory(run, coverage, {
    ...settings,
    onDefaultBranch: await isOnDefaultBranch(run.origin, git, process.env),
    ancestry: await git.optional(["the history's order of commits"], () =>
      readAncestry(run.origin.commit, git),
    ),
  });
}

/** When the recorded runs started and ended. A history that cannot be read gets its warning later. */
export async function recordedSpansIn(file: string) {
  const {runs = []} = await readHistory(file).catch(() => ({runs: undefined}));
  return runs.map(({id, startTime, commit}) => ({commit, startTime, endTime: endTimeInRunId(id)}));
}

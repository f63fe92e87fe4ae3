import {errorMessage} from '../base/text';
import {withLock} from '../io/withLock';
import type {Run} from '../model/run';
import type {Ancestry} from '../project/readAncestry';
import {ancestorRuns} from './ancestorRuns';
import {CommitGraph} from './CommitGraph';
import {compareWithHistory} from './compareWithHistory';
import {compareWithBase, type CurrentCoverage} from './coverageBases';
import {readHistory, writeHistory, type History, type RecordedRun} from './historyFile';
import {describeRun, recordRun} from './recordRun';
import type {RunHistory} from './RunHistory';

export interface HistorySettings {
  file: string;
  /** How many runs of the default branch the file keeps, and how many of all other branches together. */
  limit: number;
  onDefaultBranch?: boolean;
  title?: string;
  /** The commits that lead to the run's. Git is asked beforehand, so that the lock on the file is held only briefly. */
  ancestry?: Ancestry;
  /** Compare the run with the history, but do not record it. */
  onlyRead?: boolean;
  /** The run is one of several that will be merged, so it does not count as a whole run. */
  awaitsMerge?: boolean;
  warn: (message: string) => void;
}

export function compareWithEarlierRuns(
  history: History,
  {run, currentRun, coverage}: {run: Run; currentRun: RecordedRun; coverage?: CurrentCoverage},
  {ancestry, limit}: Pick<HistorySettings, 'ancestry' | 'limit'>,
): RunHistory {
  // A run that is reported again is already in the history. It is compared only with the runs before it.
  const recordedAt = history.runs.findIndex(({id}) => id === currentRun.id);
  const earlierRuns = recordedAt === -1 ? history.runs : history.runs.slice(0, recordedAt);
  const graph = new CommitGraph(currentRun, earlierRuns, ancestry);
  const ancestors = ancestorRuns(earlierRuns, {currentRun, baseBranch: run.origin.baseBranch, graph});
  const knownAncestors = ancestors.filter(({commit}) => graph.has(commit));
  return {
    ...compareWithHistory(history, run, {currentRun, ancestors, graph, limit}),
    coverageChanges: coverage && compareWithBase(history, knownAncestors, currentRun, coverage),
  };
}

/**
 * Compares a run with the history file, and then records the run there. If either step fails, it calls `settings.warn`
 * instead of throwing. A file that cannot be read is left as it is.
 */
export async function consultHistory(
  run: Run,
  coverage: CurrentCoverage | undefined,
  settings: HistorySettings,
): Promise<RunHistory | undefined> {
  const {file, limit, warn} = settings;
  const currentRun = describeRun(run, coverage?.summaries, settings);
  if (settings.awaitsMerge) currentRun.whole = false;
  let comparison: RunHistory | undefined;
  const readAndCompare = async (): Promise<History | undefined> => {
    try {
      const history = await readHistory(file);
      comparison = compareWithEarlierRuns(history, {run, currentRun, coverage}, settings);
      return history;
    } catch (error) {
      warn(
        `${errorMessage(error)}. It is left as it is, and this run has no history. To start anew, delete it.`,
      );
      return undefined;
    }
  };
  if (settings.onlyRead || run.files.length === 0) {
    await readAndCompare();
    return comparison;
  }

  try {
    await withLock(file, async () => {
      const history = await readAndCompare();
      if (!history) return;
      const isRecorded = history.runs.some(({id}) => id === currentRun.id);
      if (!isRecorded) await writeHistory(file, recordRun(history, run, {currentRun, limit, coverage}));
    });
  } catch (error) {
    warn(`Could not record this run in ${file}: ${errorMessage(error)}`);
    // If the lock could not be taken, the file has not been read yet.
    if (!comparison) await readAndCompare();
  }
  return comparison;
}

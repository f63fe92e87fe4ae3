import {errorMessage} from '../base/text';
import {withLock} from '../io/withLock';
import type {CoverageSummaries} from '../model/coverage';
import type {RunHistory} from '../model/history';
import type {Run} from '../model/run';
import {compareWithHistory} from './compareWithHistory';
import {readHistory, writeHistory, type History} from './historyFile';
import {describeRun, recordRun} from './recordRun';

interface HistorySettings {
  file: string;
  /** How many runs the file keeps. */
  limit: number;
  /** Compare the run with the history, but do not record it. */
  onlyRead?: boolean;
  /** The run is one of several that will be merged, so it does not count as a whole run. */
  awaitsMerge?: boolean;
  warn: (message: string) => void;
}

/**
 * Compares a run with the history file, and then records the run there. If either step fails, it calls `settings.warn`
 * instead of throwing. A file that cannot be read is left as it is.
 */
export async function consultHistory(
  run: Run,
  coverage: CoverageSummaries | undefined,
  settings: HistorySettings,
): Promise<RunHistory | undefined> {
  const {file, limit, warn} = settings;
  const currentRun = describeRun(run, coverage);
  if (settings.awaitsMerge) currentRun.whole = false;
  let comparison: RunHistory | undefined;
  const readAndCompare = async (): Promise<History | undefined> => {
    try {
      const history = await readHistory(file);
      comparison = compareWithHistory(history, run, currentRun, limit);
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
      if (!isRecorded) await writeHistory(file, recordRun(history, run, currentRun, limit));
    });
  } catch (error) {
    warn(`Could not record this run in ${file}: ${errorMessage(error)}`);
    // If the lock could not be taken, the file has not been read yet.
    if (!comparison) await readAndCompare();
  }
  return comparison;
}

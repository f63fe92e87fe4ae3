import {errorMessage} from '../base/text';
import {withLock} from '../io/withLock';
import type {CoverageSummaries} from '../model/coverage';
import type {RunHistory} from '../model/history';
import type {Run} from '../model/run';
import {compareWithHistory} from './compareWithHistory';
import {readHistory, writeHistory, type History} from './historyFile';
import {describeRun, recordRun} from './recordRun';

interface Request {
  file: string;
  limit: number;
  onlyRead?: boolean;
  /** The run is one of several. */
  isPart?: boolean;
  warn: (message: string) => void;
}

/** Compares a run with the history, and then records it. Nothing that goes wrong here breaks the run or loses the file. */
export async function consultHistory(
  run: Run,
  coverage: CoverageSummaries | undefined,
  request: Request,
): Promise<RunHistory | undefined> {
  const {file, limit, warn} = request;
  const current = describeRun(run, coverage);
  if (request.isPart) current.whole = false;
  let compared: RunHistory | undefined;
  const compare = async (): Promise<History | undefined> => {
    try {
      const history = await readHistory(file);
      compared = compareWithHistory(history, run, current, limit);
      return history;
    } catch (error) {
      warn(
        `${errorMessage(error)}. It is left as it is, and this run has no history. To start anew, delete it.`,
      );
      return undefined;
    }
  };
  if (request.onlyRead || run.files.length === 0) return compare().then(() => compared);

  try {
    await withLock(file, async () => {
      const history = await compare();
      if (history && !history.runs.some(({id}) => id === current.id)) {
        await writeHistory(file, recordRun(history, run, current, limit));
      }
    });
  } catch (error) {
    warn(`Could not record this run in ${file}: ${errorMessage(error)}`);
    if (!compared) await compare();
  }
  return compared;
}

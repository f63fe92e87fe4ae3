// A run file may come from a task runner's cache. It counts for the checkout if its sources are the checkout's.
import {dirname} from 'node:path';
import {pathBelow} from '../base/paths';
import {listSome} from '../base/text';
import type {Origin, Run} from '../model/run';
import {owesToQuarantine} from '../model/packageSources';
import {fileMs} from '../model/time';
import {readCiJob} from '../project/ciProviders';
import {findRepository} from '../project/findRepository';
import {Git} from '../project/Git';
import {differingSources, readSourceIds} from '../project/packageSources';
import {originWithoutGit, readParentsOfHead, withOriginFromGit} from '../project/readOrigin';
import {editsIdOf} from '../project/workingTree';
import {dayOf} from '../quarantine/quarantineFile';
import type {Shard} from '../shards/validate/ExpectedShards';

const MAX_NAMED_FILES = 3;
const RUN_AGAIN = "Run its package's tests again, without the task runner's cache";

/** Some CI systems make a pull request's merge commit anew in each job. */
const isSameCommit = (a: Origin, b: Origin): boolean =>
  a.commit === b.commit || (a.tree === b.tree && String(a.parents) === String(b.parents));

/** Compares run files with the checkout in which the merge runs. */
export class RunFiles {
  readonly #top = findRepository(process.cwd());
  readonly #git = new Git(process.cwd());
  #checkout?: Promise<Origin>;

  /** Throws if the run is of other code. Otherwise the result has the checkout's commit, branch and CI job. */
  async adopt(shard: Shard): Promise<Shard> {
    const {file, header} = shard;
    const {origin} = header.run;
    if (!this.#top) return shard;
    const checkout = await (this.#checkout ??= this.#readCheckout(this.#top));
    if (!checkout.tree) {
      // Without a commit or without git, nothing shows that the run is of this code.
      if (!this.#git.warning) return shard;
      throw new Error(`${file} cannot be compared with the checkout. ${this.#git.warning}`);
    }
    const hasOtherEdits = checkout.editsId !== undefined && checkout.editsId !== origin.editsId;
    const isOlder = !isSameCommit(origin, checkout) || hasOtherEdits;
    if (header.sources) {
      const ids = await readSourceIds(this.#git, this.#top, header.sources);
      const differing = differingSources(header.sources.ids, ids);
      const {folder} = header.sources;
      if (folder && differing.length > 0 && !Object.keys(ids).some(each => pathBelow(folder, each))) {
        throw new Error(`${file} is of ${folder}, which this checkout does not have. Delete that file`);
      }
      if (differing.length > 0) {
        throw new Error(
          `${file} ran on other sources than the checkout's: ${listSome(differing, MAX_NAMED_FILES)}. ${RUN_AGAIN}`,
        );
      }
    } else if (isOlder) {
      throw new Error(`${file} ran without git, so it cannot be compared with the checkout. ${RUN_AGAIN}`);
    }
    const run = {...header.run, origin: {...checkout, folder: origin.folder, clean: isOlder || origin.clean}};
    return {file, header: {...header, run}, olderCommit: isOlder ? (origin.commit ?? '') : undefined};
  }

  async #readCheckout(top: string): Promise<Origin> {
    const ciJob = readCiJob(process.env);
    const origin = await withOriginFromGit(originWithoutGit(top, ciJob), ciJob, this.#git);
    if (!origin.tree) return origin;
    return {
      ...origin,
      parents: await readParentsOfHead(this.#git),
      editsId: await editsIdOf(this.#git, top, []),
    };
  }
}

/** When a run in the history started and ended. */
export interface RecordedSpan extends Pick<Run, 'startTime' | 'endTime'> {
  commit?: string;
}

/** A file may be restored on the very commit on which it ran. It is older too, if an earlier merge has recorded it. */
export function markRecordedAsOlder(shards: Shard[], spans: readonly RecordedSpan[]): void {
  // A merge that is only repeated must come to the same result.
  const newestEnd = Math.max(...shards.map(({header}) => header.run.endTime));
  const earlier = spans.filter(({endTime}) => endTime < newestEnd);
  for (const shard of shards.filter(({header}) => header.isRunFile)) {
    const {startTime, endTime, origin} = shard.header.run;
    const isWithin = (span: RecordedSpan): boolean =>
      span.commit === origin.commit && span.startTime <= startTime && endTime <= span.endTime;
    if (earlier.some(isWithin)) shard.olderCommit ??= origin.commit ?? '';
  }
}

/** Applies what the header says to the run in a run file. Throws if a new run would no longer set one of its failures aside. */
export function completeRunOfFile(run: Run, {file, header, olderCommit}: Shard, endOfMerged: number): void {
  const tests = run.files.flatMap(testFile => testFile.tests);
  const today = dayOf(Date.now());
  if (tests.some(test => owesToQuarantine(test, header.options) && (test.quarantine?.until ?? '') < today)) {
    throw new Error(`${file} has a failure whose quarantine has ended since. ${RUN_AGAIN}`);
  }
  run.origin = header.run.origin;
  if (header.replacedRun) run.incomplete = [...run.incomplete, `In ${dirname(file)}, ${header.replacedRun}`];
  if (olderCommit !== undefined) markAsOlder(run, endOfMerged);
}

/** Makes the test files count as reused at `time`, so that they are in no figure about time, and new to no history. */
function markAsOlder(run: Run, time: number): void {
  run.files.forEach(testFile => {
    const reused = testFile.reused ?? {ranAt: testFile.endTime, ms: fileMs(testFile)};
    const ofRunning = {timing: undefined, whyRan: undefined, isNeverReused: undefined, audit: undefined};
    Object.assign(testFile, ofRunning, {reused, startTime: time, endTime: time});
  });
  // The quarantine file may no longer have such an entry.
  run.quarantineEntries = run.quarantineEntries?.filter(entry => entry.hasMatched);
  Object.assign(run, {startTime: time, endTime: time, workers: 0, imports: undefined, cacheIsOff: undefined});
}

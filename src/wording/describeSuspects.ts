import {formatCount, plural} from '../base/text';
import {formatRange} from '../model/lineRanges';
import type {Suspect, Suspicion} from '../suspects/Suspicion';
import {shortCommit} from './describeHistory';

/** How many suspects the summary and the Markdown name. */
export const TOP_SUSPECTS = 3;

const isHash = (ref: string): boolean => /^[\da-f]{40,}$/.test(ref);

/** For example "Changes since origin/main, the pull request's base". `quote` marks the user's text. */
export function describeBase({base}: Suspicion, quote: (ref: string) => string): string {
  if (base.kind === 'diffFile') return 'Changes in the diff file';
  const ref = quote(isHash(base.ref) ? shortCommit(base.ref) : base.ref);
  const descriptions = {
    option: `Changes since ${ref}`,
    pullRequest: `Changes since ${ref}, the pull request's base`,
    lastPassed: `Changes since ${ref}, the last commit that passed`,
    head: `Uncommitted changes since ${ref}`,
  };
  return descriptions[base.kind];
}

export const suspectLabel = ({path, lines, isWholeFile}: Suspect): string =>
  isWholeFile ? path : `${path}:${formatRange(lines)}`;

/** For example "run by 3 of 3 failing files and 0 of 55 passing". */
export function describeSuspect(suspect: Suspect, {allFailingFiles, allPassingFiles}: Suspicion): string {
  const failing = `${formatCount(suspect.failingFiles)} of ${plural(allFailingFiles, 'failing file')}`;
  const passing = `${formatCount(suspect.passingFiles)} of ${formatCount(allPassingFiles)} passing`;
  const deletion = suspect.deletedAt === undefined ? '' : ` (code was deleted at line ${suspect.deletedAt})`;
  return `run by ${failing} and ${passing}${deletion}`;
}

export const EDITED_TEST_FILE = 'this failing test file was itself edited';

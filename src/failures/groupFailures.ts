import {cached, groupBy} from '../base/records';
import {failureSortRank} from '../history/RunHistory';
import {causeOf, messageOf} from './causeOf';
import type {Failure} from './Failure';

// Each failure is compared with every distinct wording of a message found so far. The limit keeps that fast.
const MAX_WORDINGS_PER_PLACE = 20;

/** Failures with one cause. */
export type FailureGroup = [Failure, ...Failure[]];

/** The words of the message's first line, without the error's name and with `_` for each quoted value. */
function wordsOf(failure: Failure): string[] {
  const [firstLine = ''] = messageOf(failure).split('\n', 1);
  return firstLine
    .replace(/(["'`]).*?\1|\{.*\}|\[.*\]/g, '_')
    .split(/\s+/)
    .slice(1);
}

/** Two messages are taken to come from one template if they share a third of their longer words. */
function differOnlyInValues(a: string[], b: string[]): boolean {
  if (a.length <= 1 && b.length <= 1) return true;
  const sharedCount = a.filter(word => word.length > 2 && b.includes(word)).length;
  return sharedCount > 0 && 3 * sharedCount >= Math.min(a.length, b.length);
}

/** One line of code can throw unrelated errors, as a rethrow does. This splits its failures by their messages. */
function splitByWording(failures: FailureGroup): FailureGroup[] {
  const wordings: {words: string[]; group: FailureGroup}[] = [];
  const ungrouped: FailureGroup[] = [];
  for (const failure of failures) {
    const words = wordsOf(failure);
    const wording = wordings.find(candidate => differOnlyInValues(candidate.words, words));
    if (wording) wording.group.push(failure);
    else if (wordings.length < MAX_WORDINGS_PER_PLACE) wordings.push({words, group: [failure]});
    else ungrouped.push([failure]);
  }
  return [...wordings.map(wording => wording.group), ...ungrouped];
}

function groupByPlace(failures: readonly Failure[]): FailureGroup[] {
  // A failure without a place is its own key, and so stays alone.
  const byPlace = groupBy(failures, failure => causeOf(failure).placeKey ?? failure);
  return [...byPlace.values()].flatMap(group =>
    group.length === 1 || causeOf(group[0]).isInTestCode ? [group] : splitByWording(group),
  );
}

/**
 * Groups get the same key if all their failures have one message, thrown from one line. Any other group is its own
 * key, and so is joined with no other.
 */
function thrownErrorKey(group: FailureGroup): unknown {
  const {thrownAt} = causeOf(group[0]);
  if (thrownAt === undefined) return group;
  const message = messageOf(group[0]);
  return group.every(failure => messageOf(failure) === message) ? `${thrownAt}\n${message}` : group;
}

/** New failures come first. Among equals, a suite that failed to run comes first, because it hides tests. */
function compareUrgency([a]: FailureGroup, [b]: FailureGroup): number {
  const byHistory = failureSortRank(a.history) - failureSortRank(b.history);
  const suitesFirst = Number(a.test !== undefined) - Number(b.test !== undefined);
  return byHistory || suitesFirst;
}

/**
 * Joins failures that come from the same place in the user's code, or are the same error thrown from one line.
 * The most urgent group comes first, and then the largest. Each output asks for the groups, so they are kept.
 */
export const groupFailures = cached((failures: readonly Failure[]): FailureGroup[] => {
  const keys = new Map<Failure, unknown>();
  for (const group of groupByPlace(failures)) {
    const key = thrownErrorKey(group);
    for (const failure of group) keys.set(failure, key);
  }
  const groups = [...groupBy(failures, failure => keys.get(failure)).values()];
  return groups.sort((a, b) => compareUrgency(a, b) || b.length - a.length);
});

import {groupBy} from '../base/records';
import {rankOfHistory} from '../model/history';
import type {Failure} from '../model/statistics';
import {causeOf, messageOf} from './causeOf';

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
  const shorter = Math.min(a.length, b.length);
  const shared = a.filter(word => word.length > 2 && b.includes(word)).length;
  return Math.max(a.length, b.length) <= 1 || (shared > 0 && 3 * shared >= shorter);
}

/** One line may throw whatever it is given, so unrelated messages from it are kept apart. */
function splitByWording(failures: FailureGroup): FailureGroup[] {
  const wordings: {words: string[]; group: FailureGroup}[] = [];
  const rest: FailureGroup[] = [];
  for (const failure of failures) {
    const words = wordsOf(failure);
    const wording = wordings.find(known => differOnlyInValues(known.words, words));
    if (wording) wording.group.push(failure);
    else if (wordings.length < MAX_WORDINGS_PER_PLACE) wordings.push({words, group: [failure]});
    else rest.push([failure]);
  }
  return [...wordings.map(wording => wording.group), ...rest];
}

function groupByPlace(failures: readonly Failure[]): FailureGroup[] {
  const byPlace = groupBy(failures, failure => causeOf(failure).placeKey ?? failure);
  return [...byPlace.values()].flatMap(group =>
    group.length === 1 || causeOf(group[0]).isInTestCode ? [group] : splitByWording(group),
  );
}

/** Equal for groups that are one thrown error from one origin. Any other group is a key of its own. */
function thrownErrorKey(group: FailureGroup): unknown {
  const {thrownAt} = causeOf(group[0]);
  if (thrownAt === undefined) return group;
  const message = messageOf(group[0]);
  return group.every(failure => messageOf(failure) === message) ? `${thrownAt}\n${message}` : group;
}

/** New failures come first. Among equals, a suite that failed to run comes first, because it hides tests. */
const urgencyOf = ([{test, history: past}]: FailureGroup): number => 2 * rankOfHistory(past) + (test ? 1 : 0);

/**
 * Joins failures that come from the same place in the user's code, or are the same thrown error from one origin.
 * The most urgent group comes first, and then the largest.
 */
export function groupFailures(failures: readonly Failure[]): FailureGroup[] {
  const keys = new Map<Failure, unknown>();
  for (const group of groupByPlace(failures)) {
    const key = thrownErrorKey(group);
    for (const failure of group) keys.set(failure, key);
  }
  const groups = [...groupBy(failures, failure => keys.get(failure)).values()];
  return groups.sort((a, b) => urgencyOf(a) - urgencyOf(b) || b.length - a.length);
}

// What we tell a person about a run, as plain data. The terminal, the Markdown and the page only lay this out.
import {plural} from '../base/text';
import type {QuotedError} from '../failures/Failure';
import type {GateStatus} from '../gates/Gate';
import type {Counts} from '../model/Counts';
import type {CoverageSummary} from '../model/coverage';
import type {Origin} from '../model/run';
import type {LogsAndAttachments} from '../model/testFile';
import type {PhaseShare} from '../wording/phaseShares';
import type {PathSpan, TestSpan, Text} from '../wording/text';
import type {HistoryCounts, HistoryNote} from './historyLabels';

export interface Summary {
  headline: Headline;
  coverage?: CoverageFigures;
  /** Failures of the run as a whole. */
  runErrors: string[];
  failures?: Failures;
  sections: Section[];
}

export interface Headline extends HistoryCounts {
  title: string;
  success: boolean;
  /** Why the run failed. */
  reasons: string[];
  /** True if Jest ran, but found no tests or skipped them all. */
  noTestsRan: boolean;
  isIncomplete: boolean;
  /** Why the run has only some of the project's tests. */
  partialReason?: string;
  counts: Counts;
  startTime: number;
  endTime: number;
  origin: Pick<Origin, 'branch' | 'commit' | 'ciUrl'>;
  seed?: number;
}

export interface CoverageFigures {
  /** Absent if no file was covered. */
  total?: CoverageSummary;
  approximateBranches: boolean;
  /** A sentence on what the figures cover, if that is not the whole project. */
  scope?: string;
  notes: Text[];
}

export interface Failures {
  count: number;
  /** The most urgent comes first. */
  causes: Cause[];
  rerunCommand: string;
  /** What the user may have to add to the command. */
  rerunNotes: string[];
  /** Present if an unstable test has failed. */
  diagnoseCommand?: string;
}

/** Failures with one cause. */
export interface Cause {
  count: number;
  /** The page keeps only the first of them. */
  tests: [FailedTest, ...FailedTest[]];
  /** Present for the first causes. */
  details?: CauseDetails;
}

/** The terminal names no more failing files than this, and has fewer lines than this for their further causes. */
export const MAX_NAMED_FILES = 50;

export interface FailedTest {
  /** Absent for a suite that failed to run. */
  test?: TestSpan;
  /** The test file, with the line if the failure has one there. */
  file: PathSpan;
  /** The failure's location, if that is not in the test file. */
  elsewhere?: PathSpan;
  history: HistoryNote[];
  /** Present if the quarantine has set the failure aside. It has the terms of the entry. */
  quarantine?: string;
  /** The error in a few words. Only a failure that may get a line of its own has this. */
  gist?: string;
}

/** The error and the logs are those of the cause's first failure. */
export interface CauseDetails {
  /** Says that there are several failures, as in "18 failures from src/a.js:3:9". */
  introduction?: Text;
  error: QuotedError;
  /** For a few of the other failures, the lines that the first does not have. */
  otherMessages: string[];
  testOutput: LogsAndAttachments;
  fileOutput: LogsAndAttachments;
  /** True if the terminal has shown the logs during the run. */
  logsWerePrinted?: boolean;
  rerunCommand: string;
}

/** Each output keeps the sections of one topic together, and has its own order of the topics. */
export type Topic = 'notices' | 'gates' | 'suspects' | 'coverage' | 'tests' | 'speed';

/** `brief` and `full` are the two summaries in the terminal. */
export type Audience = 'brief' | 'full' | 'markdown' | 'page';

export interface FoldedList {
  label: string;
  lines: Text[];
}

export interface Item {
  subject: Text;
  /** A measurement, which the outputs highlight. */
  figure?: string;
  remark?: Text;
  status?: GateStatus;
  /** The page draws a bar of this length. */
  amount?: number;
  /** One for each of the section's `columns` but the first, which has the subject. */
  cells?: string[];
  /** Further lines, which only the page has. */
  folded?: FoldedList[];
  /** Lines of code or of an error, which go under the item. */
  quote?: {text: string; change?: 'removed' | 'added'}[];
}

/** A list or, with `columns`, a table. */
export interface SectionContent {
  topic: Topic;
  title: Text;
  /** By default, every output but the brief summary. */
  shownIn?: Audience[];
  /** The outcome of a gate. */
  status?: GateStatus;
  /** The outcome in words, such as "Passed (partial run)". */
  statusLabel?: string;
  /** A sentence before the items. */
  lead?: Text;
  /** The first items. */
  items: Item[];
  /** The number of all items. */
  count: number;
  /** True if only the top of the list matters, so that an output need not count what it leaves out. */
  isRanking?: boolean;
  /** How many items an output shows before it cuts or folds the list. */
  inView?: number;
  columns?: string[];
  /** A sentence after the items. */
  note?: Text;
  /** The terminal starts each item with this word, in place of the title. */
  itemLabel?: string;
  /** The section in one line. The terminal prints it in place of the list, and the others do where there is no list. */
  line?: Text;
  /** The page draws these in place of `line`. */
  chart?: PhaseShare[];
}

export interface Section extends SectionContent {
  /** The name under which its builder is registered. */
  id: string;
}

export const isShownIn = ({shownIn}: Section, audience: Audience): boolean =>
  shownIn?.includes(audience) ?? audience !== 'brief';

export const sectionsFor = ({sections}: Summary, audience: Audience, topic: Topic): Section[] =>
  sections.filter(section => section.topic === topic && isShownIn(section, audience));

/** "Passed" alone is only for a whole run in which some test ran. */
export function describeVerdict({success, noTestsRan, isIncomplete, partialReason}: Headline): {
  status: GateStatus;
  label: string;
} {
  const partial = partialReason ? ' (partial run)' : '';
  const caveat = isIncomplete ? ' (incomplete)' : partial;
  if (!success) return {status: 'failed', label: `Failed${caveat}`};
  return noTestsRan
    ? {status: 'skipped', label: `No tests ran${caveat}`}
    : {status: 'passed', label: `Passed${caveat}`};
}

/** The text is empty if nothing was set aside. */
export const describeSetAside = ({quarantined}: Counts): string =>
  quarantined > 0 ? `${plural(quarantined, 'quarantined failure')} set aside` : '';

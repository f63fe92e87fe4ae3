import {formatCount, plural} from '../../base/text';
import type {Report} from '../../report/Report';
import {otherChangesOf, type OtherChange, type Suspect, type Suspicion} from '../../suspects/Suspicion';
import {commitSpan, nameSpan, pathSpan, text, type PathSpan, type Text} from '../../wording/text';
import {EVERY_OUTPUT, listOf, type SectionBuilder} from '../sectionParts';
import type {Item} from '../Summary';

const TOP_SUSPECTS = 3;

function describeBase({base}: Suspicion): Text {
  if (base.kind === 'diffFile') return text`Changes in the diff file`;
  const ref = /^[\da-f]{40,}$/.test(base.ref) ? commitSpan(base.ref) : nameSpan(base.ref);
  const descriptions = {
    option: text`Changes since ${ref}`,
    pullRequest: text`Changes since ${ref}, the pull request's base`,
    lastPassed: text`Changes since ${ref}, the last commit that passed`,
    head: text`Uncommitted changes since ${ref}`,
  };
  return descriptions[base.kind];
}

function suspectItem(suspect: Suspect, {allFailingFiles, allPassingFiles}: Suspicion): Item {
  const {path, lines, isWholeFile, deletedAt, code, among} = suspect;
  const failing = `${formatCount(suspect.failingFiles)} of ${plural(among?.failingFiles ?? allFailingFiles, 'failing file')}`;
  const passing = `${formatCount(suspect.passingFiles)} of ${formatCount(among?.passingFiles ?? allPassingFiles)} passing${among ? ' in its package' : ''}`;
  const deletion = deletedAt === undefined ? '' : ` (code was deleted at line ${deletedAt})`;
  return {
    subject: [
      {
        ...pathSpan(isWholeFile ? {path} : {path, line: lines[0], lastLine: lines[1]}),
        linkedLine: suspect.line,
      },
    ],
    remark: suspect.isUncalled
      ? text`only loaded by ${failing}${among ? ' in its package' : ''}${deletion}`
      : text`${suspect.isAround ? 'in code ' : ''}run by ${failing} and ${passing}${deletion}`,
    quote: code && [
      ...code.removed.map(line => ({text: `- ${line}`, change: 'removed' as const})),
      ...code.added.map(line => ({text: `+ ${line}`, change: 'added' as const})),
      ...(code.linesLeftOut > 0 ? [{text: `… and ${plural(code.linesLeftOut, 'more changed line')}`}] : []),
    ],
  };
}

/** Gives the link to a failing test file. Another project may have a passing copy of it. */
type FailingSpan = (path: string) => PathSpan;

function otherChangeItem(change: OtherChange, failingSpan: FailingSpan): Item {
  const {path, line, isRemoved, movedTo, inputOf, loadedBy, snapshotOf, namedIn} = change;
  if (inputOf) {
    return {
      subject: [pathSpan({path, line})],
      remark: text`an input of ${failingSpan(inputOf)} that has changed since it last passed`,
    };
  }
  if (loadedBy) {
    return {
      subject: [pathSpan({path, line})],
      remark: text`changed, and loaded by ${failingSpan(loadedBy)}`,
    };
  }
  const removal = movedTo ? text`moved to ${pathSpan({path: movedTo})}` : 'deleted or renamed';
  const relation = snapshotOf
    ? text`; it has the snapshots of ${failingSpan(snapshotOf)}`
    : namedIn && text`; its name is in ${failingSpan(namedIn)}`;
  const evidence = change.isUnseen
    ? 'though coverage shows no failing test file in it'
    : 'which coverage cannot judge';
  return {
    subject: [pathSpan({path, line})],
    remark: text`${isRemoved ? removal : 'changed'}, ${evidence}${relation}`,
  };
}

function whyNoSuspects({run, suspicion}: Report): Text | undefined {
  if (suspicion) {
    return text`coverage shows no failing test file in a changed file (${describeBase(suspicion)})`;
  }
  // A warning says why coverage that was asked for is missing, or why git gave no answer.
  if (run.coverageFault || (run.coverage && run.origin.tree)) return undefined;
  const needs = [!run.coverage && '--coverage', !run.origin.tree && 'a git commit'].filter(Boolean);
  return text`finding the change that broke a test needs ${needs.join(' and ')}`;
}

export const suspects: SectionBuilder = report => {
  if (report.failures.length === 0) return undefined;
  const {suspicion} = report;
  const failingByPath = new Map(report.failures.map(({file}) => [file.path, file]));
  const failingSpan: FailingSpan = path => pathSpan({path, project: failingByPath.get(path)?.project});
  const lists = suspicion
    ? [
        suspicion.suspects.map(suspect => suspectItem(suspect, suspicion)),
        suspicion.editedTestPaths.map(path => ({
          subject: [failingSpan(path)],
          remark: text`this failing test file was itself edited`,
        })),
      ]
    : [];
  const others = otherChangesOf(report);
  const itemsOf = (areUnlikely: boolean): Item[] =>
    others.flatMap(change =>
      Boolean(change.isUnlikely) === areUnlikely ? otherChangeItem(change, failingSpan) : [],
    );
  lists.push(itemsOf(false));
  // Unlikely changes are in view only if there is nothing else.
  const shown = lists.flat().length > 0 ? lists : [itemsOf(true)];
  const top = shown.flatMap(items => items.slice(0, TOP_SUSPECTS));
  const rest = [
    ...shown.flatMap(items => items.slice(TOP_SUSPECTS)),
    ...(shown === lists ? itemsOf(true) : []),
  ];
  const reason = top.length === 0 ? whyNoSuspects(report) : undefined;
  return {
    topic: 'suspects',
    title: text`Suspects`,
    shownIn: EVERY_OUTPUT,
    lead: suspicion && text`${describeBase(suspicion)}:`,
    line: reason && text`No suspects: ${reason}.`,
    ...listOf([...top, ...rest], item => item),
    inView: top.length,
  };
};

import {formatCount, plural} from '../../base/text';
import type {Suspect, Suspicion} from '../../suspects/Suspicion';
import {commitSpan, nameSpan, pathSpan, text, type Text} from '../../wording/text';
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
  const {path, lines, isWholeFile, deletedAt, code} = suspect;
  const failing = `${formatCount(suspect.failingFiles)} of ${plural(allFailingFiles, 'failing file')}`;
  const passing = `${formatCount(suspect.passingFiles)} of ${formatCount(allPassingFiles)} passing`;
  const deletion = deletedAt === undefined ? '' : ` (code was deleted at line ${deletedAt})`;
  return {
    subject: [
      {
        ...pathSpan(isWholeFile ? {path} : {path, line: lines[0], lastLine: lines[1]}),
        linkedLine: suspect.line,
      },
    ],
    remark: text`run by ${failing} and ${passing}${deletion}`,
    quote: code && [
      ...code.removed.map(line => ({text: `- ${line}`, change: 'removed' as const})),
      ...code.added.map(line => ({text: `+ ${line}`, change: 'added' as const})),
      ...(code.linesLeftOut > 0 ? [{text: `… and ${plural(code.linesLeftOut, 'more changed line')}`}] : []),
    ],
  };
}

export const suspects: SectionBuilder = ({suspicion}) => {
  if (!suspicion) return undefined;
  const ranked = suspicion.suspects.map(suspect => suspectItem(suspect, suspicion));
  const edited = suspicion.editedTestPaths.map(path => ({
    subject: [pathSpan({path})],
    remark: text`this failing test file was itself edited`,
  }));
  const top = [ranked, edited].flatMap(items => items.slice(0, TOP_SUSPECTS));
  const rest = [ranked, edited].flatMap(items => items.slice(TOP_SUSPECTS));
  return {
    topic: 'suspects',
    title: text`Suspects`,
    shownIn: EVERY_OUTPUT,
    lead: text`${describeBase(suspicion)}:`,
    ...listOf([...top, ...rest], item => item),
    inView: top.length,
  };
};

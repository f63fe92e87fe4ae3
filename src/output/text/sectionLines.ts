import {formatCount} from '../../base/text';
import {GATE_SYMBOLS, type GateStatus} from '../../gates/Gate';
import type {Item, Section} from '../../summary/Summary';
import {printableLine} from '../../wording/plainText';
import {pathSpan} from '../../wording/text';
import {showText, type Style} from './layout';

const STATUS_COLOURS = {passed: 'green', failed: 'red', skipped: 'yellow'} as const;
const CHANGE_COLOURS = {removed: 'red', added: 'green', none: 'dim'} as const;
const DEFAULT_IN_VIEW = 10;

const symbolOf = (status: GateStatus, style: Style): string =>
  style[STATUS_COLOURS[status]](GATE_SYMBOLS[status]);

/** In the terminal, each word of a title starts with a capital. */
export const titleOf = ({title}: Section, style: Style): string =>
  showText(title, style).replace(/(?<=^|[ (])[a-z]/g, letter => letter.toUpperCase());

function markerOf({status}: Item, {itemLabel, topic, columns}: Section, style: Style): string {
  if (itemLabel) return style[topic === 'notices' ? 'yellow' : 'cyan'](`${itemLabel}:`);
  return status && !columns ? `  ${symbolOf(status, style)}` : '-';
}

function itemLines(item: Item, section: Section, style: Style): string[] {
  const {subject, figure, remark, cells = [], quote = []} = item;
  const facts = [
    figure && style.yellow(figure),
    ...cells.map((cell, i) => cell && printableLine(`${section.columns?.[i + 1]} ${cell}`)),
    remark && showText(remark, style),
  ].filter(Boolean);
  const parts = [markerOf(item, section, style), showText(subject, style) + (facts.length > 0 ? ':' : '')];
  if (facts.length > 0) parts.push(facts.join(', '));
  // The line of a slow test has a fixed form, without the file.
  const [test] = subject;
  if (typeof test === 'object' && test.kind === 'test' && section.topic !== 'speed') {
    parts.push(style.dim(showText([pathSpan({path: test.path})], style)));
  }
  const quoted = quote.map(
    ({text, change}) =>
      `${quote[0]?.change ? '    ' : '  '}${style[CHANGE_COLOURS[change ?? 'none']](printableLine(text))}`,
  );
  return [parts.join(' '), ...quoted];
}

function listLines(section: Section, inView: number, style: Style): string[] {
  const {items, count, isRanking, lead} = section;
  const shown = items.slice(0, inView);
  const leftOutCount = isRanking ? 0 : count - shown.length;
  return [
    ...(lead ? [showText(lead, style)] : []),
    ...shown.flatMap(item => itemLines(item, section, style)),
    ...(leftOutCount > 0 ? [`… and ${formatCount(leftOutCount)} more`] : []),
  ];
}

function headingOf(section: Section, style: Style): string {
  const {status, statusLabel, title} = section;
  if (!status) return `${titleOf(section, style)}:`;
  return `${showText(title, style)}: ${style[STATUS_COLOURS[status]](statusLabel)}`;
}

/** `hasRule` is for a section whose title is already in the rule above it. */
export function sectionLines(
  section: Section,
  style: Style,
  {hasRule = false, inView = section.status ? Infinity : DEFAULT_IN_VIEW} = {},
): string[] {
  const {line, status, note, itemLabel} = section;
  const noteLines = note ? [showText(note, style)] : [];
  if (line) return [(status ? `${symbolOf(status, style)} ` : '') + showText(line, style), ...noteLines];
  const list = listLines(section, section.inView ?? inView, style);
  const needsHeading = !hasRule && !itemLabel && list.length > 0;
  return [...(needsHeading ? [headingOf(section, style)] : []), ...list, ...noteLines];
}

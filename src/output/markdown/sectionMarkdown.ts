import {formatCount} from '../../base/text';
import type {Item, Section} from '../../summary/Summary';
import {printable} from '../../wording/plainText';
import {codeBlock, escape, ICONS, MAX_LISTED, paragraphs, table, textMarkdown} from './syntax';

function listItem({subject, figure, remark, status, quote}: Item): string {
  const facts = [figure && escape(figure), remark && textMarkdown(remark)].filter(Boolean).join(', ');
  const line = `- ${status ? `${ICONS[status]} ` : ''}${textMarkdown(subject)}${facts && `: ${facts}`}`;
  if (!quote) return line;
  const language = quote.some(({change}) => change) ? 'diff' : 'text';
  const code = codeBlock(printable(quote.map(({text}) => text).join('\n')), language);
  return `${line}\n${code.replace(/^/gm, '  ')}`;
}

function itemsMarkdown(items: Item[], columns?: string[]): string {
  if (!columns) return items.map(listItem).join('\n');
  const alignments = columns.map((_, i) => (i === 0 ? '--' : '--:'));
  const rows = items.map(({subject, cells = []}) => [textMarkdown(subject), ...cells.map(escape)]);
  return table(columns, alignments, rows);
}

export function sectionMarkdown(section: Section): string {
  const {
    title,
    statusLabel,
    lead,
    items,
    count,
    isRanking,
    inView = MAX_LISTED,
    columns,
    note,
    line,
  } = section;
  // A reviewer seldom needs the split of the time.
  if (section.chart) {
    return paragraphs([
      `<details><summary>${textMarkdown(title)}</summary>`,
      textMarkdown(line ?? []),
      '</details>',
    ]);
  }
  if (count === 0) return textMarkdown(line ?? []);
  const shown = items.slice(0, inView);
  const leftOutCount = isRanking ? 0 : count - shown.length;
  return paragraphs([
    statusLabel ? `**${textMarkdown(title)}: ${statusLabel}**` : `### ${textMarkdown(title)}`,
    lead && textMarkdown(lead),
    itemsMarkdown(shown, columns),
    leftOutCount > 0 ? `… and ${formatCount(leftOutCount)} more` : undefined,
    note && textMarkdown(note),
  ]);
}

// The items of a section: a table, rows with bars, or a list.
import type {Item, SectionContent} from '../../summary/Summary';
import {fileLabel} from '../../wording/format';
import {printable, printableLine} from '../../wording/plainText';
import {asString} from '../../wording/text';
import type {Enhancements} from './Enhancements';
import {Pre} from './Pre';
import {RankedRows, type RankedItem} from './Ranking';
import {GateIcon} from './StatusIcon';
import {TextView} from './TextView';

type Props = Enhancements & {items: Item[]};

/** Where styles are blocked, nothing else keeps the cells apart. */
const GAP_WITHOUT_STYLES = '\u2003';

export const hasBars = ({items}: SectionContent): boolean => items[0]?.amount !== undefined;

export function Table({items, columns, linkTo}: Props & {columns: string[]}) {
  return (
    <div class="scrolls">
      <table>
        <thead>
          <tr>
            {columns.map(column => (
              <th scope="col">{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map(({subject, cells = [], status}) => (
            <tr class={status}>
              <td>
                <TextView text={subject} linkTo={linkTo} />
              </td>
              {cells.map(cell => (
                <td>{(linkTo ? '' : GAP_WITHOUT_STYLES) + printableLine(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function rankedItemOf(
  {subject, figure = '', remark = [], amount = 0}: Item,
  linkTo: Enhancements['linkTo'],
): RankedItem {
  const [span = ''] = subject;
  const file = typeof span === 'object' && span.kind === 'test' ? fileLabel(span) : '';
  const detail = [file, asString(remark)].filter(Boolean).join(', ');
  const isPath = typeof span === 'object' && span.kind === 'path';
  return {label: asString(subject), isPath, detail, amount, amountText: figure, href: linkTo?.(span)};
}

function List({items, linkTo}: Props) {
  return (
    <ul class="items">
      {items.map(({subject, figure, remark, status, quote, folded}) => (
        <li class={status}>
          {status && <GateIcon status={status} />}{' '}
          <div>
            <TextView text={subject} linkTo={linkTo} />
            {(figure ?? remark) && ': '}
            {figure && <strong>{figure}</strong>}
            {figure && remark && ', '}
            {remark && <TextView text={remark} linkTo={linkTo} />}
            {quote && (
              <Pre class="quote">
                {quote.map(({text, change}) => (
                  <span class={change}>{`${printable(text)}\n`}</span>
                ))}
              </Pre>
            )}
            {linkTo &&
              folded?.map(({label, lines}) => (
                <details>
                  <summary class="muted">{label}</summary>
                  <List items={lines.map(subject => ({subject}))} linkTo={linkTo} />
                </details>
              ))}
          </div>
        </li>
      ))}
    </ul>
  );
}

/** `items` are some of the section's. */
export function ItemsView({section, items, linkTo}: Props & {section: SectionContent}) {
  if (section.columns) return <Table items={items} columns={section.columns} linkTo={linkTo} />;
  if (!hasBars(section)) return <List items={items} linkTo={linkTo} />;
  return (
    <RankedRows
      items={items.map(item => rankedItemOf(item, linkTo))}
      largest={Math.max(...section.items.map(({amount = 0}) => amount))}
    />
  );
}

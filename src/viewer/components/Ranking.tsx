import {printableLine} from '../../wording/plainText';

export interface RankedItem {
  label: string;
  detail?: string;
  amount: number;
  amountText: string;
  href?: string;
  isSlow?: boolean;
}

/** Rows with a bar each. A bar of full length stands for `largest`. */
export function RankedRows({items, largest}: {items: RankedItem[]; largest: number}) {
  return (
    <ol>
      {items.map(({label, detail, amount, amountText, href, isSlow}) => (
        <li>
          <a href={href} title={printableLine(detail ? `${label} (${detail})` : label)}>
            <span class="label">
              {printableLine(label)} {detail && <span class="path">{printableLine(detail)}</span>}
            </span>{' '}
            <span class={isSlow ? 'amount slow' : 'amount'}>{amountText}</span>
            <span class="bar" aria-hidden="true">
              <span
                class={isSlow ? 'slow' : undefined}
                style={{width: `${(100 * amount) / (largest || 1)}%`}}
              />
            </span>
          </a>
        </li>
      ))}
    </ol>
  );
}

/** A short list of links, largest first. */
export function Ranking({title, items}: {title: string; items: RankedItem[]}) {
  if (items.length === 0) return null;
  return (
    <section class="card ranking">
      <h2>{title}</h2>
      <RankedRows items={items} largest={items[0]?.amount ?? 0} />
    </section>
  );
}

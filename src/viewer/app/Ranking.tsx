import {printableLine} from '../../wording/plainText';
import {href} from './route';
import type {Route} from './route';

interface RankedItem {
  label: string;
  detail?: string;
  amount: number;
  amountText: string;
  link: Route;
  isSlow?: boolean;
}

/** A short list of links, largest first, each with a bar. */
export function Ranking({title, items}: {title: string; items: RankedItem[]}) {
  if (items.length === 0) return null;
  const largest = Math.max(1, ...items.map(item => item.amount));
  return (
    <section class="card ranking">
      <h2>{title}</h2>
      <ol>
        {items.map(({label, detail, amount, amountText, link, isSlow}) => (
          <li>
            <a href={href(link)} title={printableLine(detail ? `${label} (${detail})` : label)}>
              <span class="label">
                {printableLine(label)} {detail && <span class="path">{printableLine(detail)}</span>}
              </span>
              <span class={isSlow ? 'amount slow' : 'amount'}>{amountText}</span>
              <span class="bar" aria-hidden="true">
                <span class={isSlow ? 'slow' : undefined} style={{width: `${(100 * amount) / largest}%`}} />
              </span>
            </a>
          </li>
        ))}
      </ol>
    </section>
  );
}

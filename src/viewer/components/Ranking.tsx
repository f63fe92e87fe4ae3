import {printableLine} from '../../wording/plainText';
import {PathLabel} from './PathLabel';

export interface RankedItem {
  label: string;
  isPath?: boolean;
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
      {items.map(({label, isPath, detail, amount, amountText, href, isSlow}) => (
        <li>
          <a href={href} title={printableLine(detail ? `${label} (${detail})` : label)}>
            <span class="label">
              {isPath ? <PathLabel path={label} /> : printableLine(label)}{' '}
              {detail && <span class="path">{printableLine(detail)}</span>}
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

import {printableLine} from '../../wording/plainText';
import {PathLabel} from './PathLabel';

export interface RankedItem {
  label: string;
  isPath?: boolean;
  /** For a path, a remark. For anything else, the path of its file. */
  detail?: string;
  amount: number;
  amountText: string;
  href?: string;
  isSlow?: boolean;
}

/** The detail is left out where too little of it would fit. */
export function RankedLabel({label, isPath, detail}: Pick<RankedItem, 'label' | 'isPath' | 'detail'>) {
  return (
    <span class="label">
      {isPath ? <PathLabel path={label} /> : <span>{printableLine(label)}</span>}{' '}
      {detail && <span class="path">{isPath ? printableLine(detail) : <PathLabel path={detail} />}</span>}
    </span>
  );
}

/** Rows with a bar each. A bar of full length stands for `largest`. */
export function RankedRows({items, largest}: {items: RankedItem[]; largest: number}) {
  return (
    <ol>
      {items.map(({label, isPath, detail, amount, amountText, href, isSlow}) => (
        <li>
          <a href={href} title={printableLine(detail ? `${label} (${detail})` : label)}>
            <RankedLabel label={label} isPath={isPath} detail={detail} />{' '}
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

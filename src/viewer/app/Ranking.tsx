import {RankedRows, type RankedItem} from '../components/Ranking';
import {useCutList} from './useCutList';

interface Props<Entry> {
  title: string;
  /** The largest comes first. */
  entries: readonly Entry[];
  itemOf: (entry: Entry) => RankedItem;
  inView: number;
}

export function Ranking<Entry>({title, entries, itemOf, inView}: Props<Entry>) {
  const [shown, showMore] = useCutList(`${title} ${inView}`, entries, inView);
  if (entries.length === 0) return null;
  const items = shown.map(itemOf);
  return (
    <section class="card ranking" tabIndex={-1}>
      <h2>{title}</h2>
      <RankedRows items={items} largest={items[0]?.amount ?? 0} />
      {showMore}
    </section>
  );
}

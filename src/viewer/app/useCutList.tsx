import type {ComponentChildren} from 'preact';
import {useState} from 'preact/hooks';
import {formatCount} from '../../base/text';

/** Each click shows this many more, so that no list makes the page slow at once. */
const STEP = 300;

// This state is kept outside the components, so that it survives a visit to another view.
const shownCountsByKey = new Map<string, number>();

/** Returns the first items of a list, and a button that shows more of them. */
export function useCutList<Item>(
  key: string,
  items: readonly Item[],
  inView: number,
): [Item[], ComponentChildren] {
  const [, redraw] = useState(0);
  const shownCount = shownCountsByKey.get(key) ?? inView;
  const restCount = items.length - shownCount;
  const showMore = (event: Event): void => {
    // The button may go, and the focus would then be lost.
    if (restCount <= STEP) {
      (event.currentTarget as Element).closest<HTMLElement>('[tabindex]')?.focus({preventScroll: true});
    }
    shownCountsByKey.set(key, shownCount + STEP);
    redraw(shownCount + STEP);
  };
  const button = restCount > 0 && (
    <button type="button" class="chip show-more" onClick={showMore}>
      Show {restCount > STEP ? `${STEP} of ${formatCount(restCount)}` : restCount} more
    </button>
  );
  return [items.slice(0, shownCount), button];
}

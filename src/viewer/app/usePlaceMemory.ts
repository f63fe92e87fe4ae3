// The browser cannot restore the place on Back, because all views are one document.
import {useLayoutEffect, useRef} from 'preact/hooks';
import {href, type Route} from './route';

/** The lists that render only their visible rows remember their own position. */
const SCROLLING = 'html, .aside, .detail, .line-tests, .timeline, .ranges';
/** Where the focus goes if its element is gone: the first of these that shows. */
const FALLBACKS = ['.window [role="list"] [tabindex="0"]', '.detail', 'main'];

interface Place {
  areOpen: boolean[];
  scrollTops: number[];
  /** The address of the link that had the focus, and its position among the links to that address. */
  link?: [address: string, position: number];
}

const placesByRoute = new Map<string, Place>();

const all = <Found extends HTMLElement>(selector: string): Found[] => [
  ...document.querySelectorAll<Found>(selector),
];
const linksTo = (address: string): HTMLElement[] =>
  all<HTMLAnchorElement>('main a').filter(link => link.href === address);
const isShown = (element?: Element | null): boolean => Boolean(element?.getClientRects().length);

function currentPlace(): Place {
  const focused = document.activeElement;
  return {
    areOpen: all<HTMLDetailsElement>('details').map(details => details.open),
    scrollTops: all(SCROLLING).map(element => element.scrollTop),
    link:
      focused instanceof HTMLAnchorElement
        ? [focused.href, linksTo(focused.href).indexOf(focused)]
        : undefined,
  };
}

function restore({areOpen, scrollTops, link}: Place): void {
  all<HTMLDetailsElement>('details').forEach((details, i) => (details.open = areOpen[i] ?? details.open));
  all(SCROLLING).forEach((element, i) => (element.scrollTop = scrollTops[i] ?? 0));
  if (link) linksTo(link[0])[link[1]]?.focus({preventScroll: true});
}

function rescueFocus(): void {
  if (document.activeElement !== document.body && isShown(document.activeElement)) return;
  FALLBACKS.flatMap(all).find(isShown)?.focus({preventScroll: true});
}

/** Restores what was open, scrolled and focused when the user comes back to a view, and never lets the focus get lost. */
export function usePlaceMemory(route: Route): void {
  const address = href(route);
  const screen = `${route.view} ${route.file}`;
  const shown = useRef({address, screen});
  const previous = shown.current;
  // While this renders, the document still shows the previous route.
  if (previous.address !== address) placesByRoute.set(previous.address, currentPlace());
  useLayoutEffect(() => {
    history.scrollRestoration = 'manual';
    if (previous.address === address) return;
    shown.current = {address, screen};
    if (previous.screen !== screen) restore(placesByRoute.get(address) ?? {areOpen: [], scrollTops: []});
    rescueFocus();
  }, [address]);
}

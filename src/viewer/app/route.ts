import {useLayoutEffect, useState} from 'preact/hooks';

export const VIEWS = ['overview', 'tests', 'speed', 'coverage'] as const;
type View = (typeof VIEWS)[number];

/** The state of the page. It is kept in the URL's hash, so that a link can restore it. */
export interface Route {
  view: View;
  /** The text in the search box. */
  q?: string;
  /** The id of the selected test or test file. */
  test?: string;
  /** The id of the only test file whose tests are listed. */
  suite?: string;
  /** A covered file, and a line in it. */
  file?: string;
  line?: string;
  /** The position of the threshold group whose files are shown. */
  group?: string;
  /** Set to show only the files that have changed. */
  changed?: string;
  /** Set to list the covered files without their folders. */
  flat?: string;
  sort?: string;
}

function currentRoute(): Route {
  const fields = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return {...fields, view: VIEWS.find(view => view === fields.view) ?? 'overview'};
}

export function href(route: Route): string {
  const fields = Object.entries(route).filter((field): field is [string, string] => Boolean(field[1]));
  // Slashes and colons are left unescaped, so that paths and search fields stay readable in the URL.
  return `#${new URLSearchParams(fields).toString().replaceAll('%2F', '/').replaceAll('%3A', ':')}`;
}

let onRouteChange: (() => void) | undefined;

/** Navigates to a route. Use `replace` for small steps, such as typing, so that the Back button skips them. */
export function go(route: Route, {replace = false} = {}): void {
  if (replace) location.replace(href(route));
  else location.hash = href(route);
  // The hashchange event is asynchronous, and the user may type the next key before it arrives.
  onRouteChange?.();
}

export function useRoute(): Route {
  const [, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const update = (): void => setHash(location.hash);
    onRouteChange = update;
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return currentRoute();
}

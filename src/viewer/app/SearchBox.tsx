import {useRef} from 'preact/hooks';
import {go} from './route';
import type {Route} from './route';
import {useShortcuts} from './useShortcuts';

/** Searches files in the coverage view, and tests everywhere else. */
export function SearchBox({route}: {route: Route}) {
  const input = useRef<HTMLInputElement>(null);
  const isTyping = useRef(false);
  useShortcuts({'/': () => input.current?.select()});

  const inCoverage = route.view === 'coverage';
  const search = (q: string): void => {
    const listRoute: Route = inCoverage
      ? {...route, file: undefined, line: undefined}
      : {view: 'tests', suite: route.suite};
    // The browser's history gets one entry for each search, not one for each keystroke.
    go({...listRoute, q}, {replace: isTyping.current && Boolean(route.q)});
    isTyping.current = true;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && !route.q) input.current?.blur();
    if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
    event.preventDefault();
    // The focus moves to the first link in the list of results, which is a `WindowedList`.
    document.querySelector<HTMLElement>('.window a')?.focus();
  };
  const label = inCoverage ? 'Search covered files' : 'Search tests';
  return (
    <div class="search" role="search">
      <input
        ref={input}
        type="search"
        aria-label={label}
        aria-keyshortcuts="/"
        placeholder={inCoverage ? label : `${label}: status: file: covers: error:`}
        spellcheck={false}
        value={route.q ?? ''}
        onInput={event => search(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => {
          isTyping.current = false;
        }}
      />
    </div>
  );
}

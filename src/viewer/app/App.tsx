import {useErrorBoundary} from 'preact/hooks';
import {capitalize, errorMessage} from '../../base/text';
import {describeVerdict} from '../../summary/Summary';
import {printableLine} from '../../wording/plainText';
import {STATUS_SYMBOLS} from '../components/StatusIcon';
import type {PageRun} from './data/loadRun';
import {CoverageView} from './files/CoverageView';
import {Overview} from './overview/Overview';
import {go, href, useRoute, VIEWS, type Route} from './route';
import {SearchBox} from './SearchBox';
import {SpeedView} from './speed/SpeedView';
import {TestsView} from './tests/TestsView';
import {ThemeButton} from './ThemeButton';
import {usePlaceMemory} from './usePlaceMemory';
import {useShortcuts} from './useShortcuts';

const VIEW_COMPONENTS = {overview: Overview, tests: TestsView, speed: SpeedView, coverage: CoverageView};

function CurrentView({run, route}: {run: PageRun; route: Route}) {
  const [error] = useErrorBoundary() as [unknown, unknown];
  const Component = VIEW_COMPONENTS[route.view];
  return error ? (
    <p class="empty">This part of the report could not be shown: {errorMessage(error)}</p>
  ) : (
    <Component run={run} route={route} />
  );
}

export function App({run}: {run: PageRun}) {
  const route = useRoute();
  const {title} = run.summary.headline;
  const verdict = describeVerdict(run.summary.headline);
  useShortcuts(Object.fromEntries(VIEWS.map((view, i) => [String(i + 1), () => go({view})])));
  usePlaceMemory(route);
  return (
    <>
      <header class="top">
        <h1>{printableLine(title)}</h1>
        <span class={`badge ${verdict.status}`}>{`${STATUS_SYMBOLS[verdict.status]} ${verdict.label}`}</span>
        <nav aria-label="Views">
          {VIEWS.map((view, i) => (
            <a
              href={href({view})}
              aria-current={view === route.view ? 'page' : undefined}
              aria-keyshortcuts={String(i + 1)}
            >
              {capitalize(view)}
            </a>
          ))}
        </nav>
        <SearchBox route={route} />
        <ThemeButton />
      </header>
      <main class={`page ${route.view}-view`} tabIndex={-1}>
        <CurrentView key={route.view} run={run} route={route} />
      </main>
    </>
  );
}

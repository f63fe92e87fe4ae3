import {formatCount} from '../../base/text';
import {printableLine} from '../../wording/plainText';
import {href, type Route} from './route';

const LINKS_IN_VIEW = 6;
const MAX_LINKS = 300;

export interface Link {
  label: string;
  route: Route;
}

const Links = ({links}: {links: Link[]}) => (
  <ul class="links">
    {links.map(({label, route}) => (
      <li>
        <a class="path" href={href(route)}>
          {printableLine(label)}
        </a>
      </li>
    ))}
  </ul>
);

/** Shows the first few links and folds the rest away. With `folded`, it folds all of them away. */
export function LinkList({title, links, folded}: {title: string; links: Link[]; folded?: boolean}) {
  if (links.length === 0) return null;
  const shownCount = folded ? 0 : LINKS_IN_VIEW;
  return (
    <div class="link-list">
      {!folded && <h4>{title}</h4>}
      {!folded && <Links links={links.slice(0, shownCount)} />}
      {links.length > shownCount && (
        <details>
          <summary>{folded ? title : `${formatCount(links.length - shownCount)} more`}</summary>
          <Links links={links.slice(shownCount, MAX_LINKS)} />
          {links.length > MAX_LINKS && (
            <p class="muted">… and {formatCount(links.length - MAX_LINKS)} more</p>
          )}
        </details>
      )}
    </div>
  );
}

import {printableLine} from '../../wording/plainText';
import {href, type Route} from './route';
import {useCutList} from './useCutList';

const LINKS_IN_VIEW = 6;

export interface Link {
  label: string;
  route: Route;
}

interface Props {
  title: string;
  links: Link[];
  /** Only the title shows until it is opened. */
  folded?: boolean;
  inView?: number;
}

export function LinkList({title, links, folded, inView = LINKS_IN_VIEW}: Props) {
  const [shown, showMore] = useCutList(`${title} ${links[0]?.label}`, links, inView);
  if (links.length === 0) return null;
  const list = (
    <>
      <ul class="links">
        {shown.map(({label, route}) => (
          <li>
            <a class="path" href={href(route)}>
              {printableLine(label)}
            </a>
          </li>
        ))}
      </ul>
      {showMore}
    </>
  );
  return (
    <div class="link-list" tabIndex={-1}>
      {folded ? (
        <details>
          <summary>{title}</summary>
          {list}
        </details>
      ) : (
        <>
          <h4>{title}</h4>
          {list}
        </>
      )}
    </div>
  );
}

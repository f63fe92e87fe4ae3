import {printableLine} from '../../wording/plainText';

/** Returns the address of a source file on the page. The static report has none. */
export type LinkToSource = (path: string, line?: number) => string;

export const SourceLink = ({label, href}: {label: string; href?: string}) =>
  href ? (
    <a class="path" href={href}>
      {printableLine(label)}
    </a>
  ) : (
    <span class="path">{printableLine(label)}</span>
  );

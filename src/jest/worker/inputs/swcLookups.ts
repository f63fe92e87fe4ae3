// SWC rewrites imports by `baseUrl` and `paths`, for which its native code looks at the disk.
import {join, resolve} from '../../../io/realFs';
import {statsOf} from '../../../reuse/fingerprints';

const BASE_URL = /(?<="baseUrl"\s*:\s*)"[^"]*"/;
const PATHS = /(?<="paths"\s*:\s*\{)[^}]*/;
const ALIAS = /"([^"]+)"\s*:\s*\[([^\]]*)\]/g;
const BARE_SPECIFIER = /(?<=\b(?:from|import|require|mock)\s*(?:\(\s*)?['"])[^'".\s][^'"\s]*/g;
const EXTENSIONS = ['', '.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json'];

/** The options as JSON, which may have comments, and the folder that their paths start from. */
export interface SwcOptions {
  text: string;
  folder: string;
}

/** Where SWC looks for a module, in order. The only target of an alias is taken without a look. */
function placesOf(specifier: string, aliases: string): string[] {
  const lists = [...aliases.matchAll(ALIAS)].flatMap(([, alias = '', targets = '']) => {
    const [start = '', end] = alias.split('*');
    const fits =
      end === undefined ? specifier === start : specifier.startsWith(start) && specifier.endsWith(end);
    const rest = specifier.slice(start.length, specifier.length - (end?.length ?? 0));
    const places = [...targets.matchAll(/"([^"]*)"/g)].map(([, target = '']) =>
      target.replace('*', () => rest),
    );
    return fits ? [places] : [];
  });
  return lists.length === 0 ? [specifier] : lists.flatMap(places => (places.length > 1 ? places : []));
}

function candidatesAt(place: string): string[] {
  const stem = place.replace(/\.[cm]?jsx?$/, '');
  const stems = statsOf(place)?.isDirectory() ? [stem, join(place, 'index')] : [stem];
  return [place, ...stems.flatMap(each => EXTENSIONS.map(extension => each + extension))];
}

/** The paths at which a new file would make an import of this source lead elsewhere. */
export function pathsThatWouldShadow(source: string, {text, folder}: SwcOptions): string[] {
  const [baseUrl] = BASE_URL.exec(text) ?? [];
  if (!baseUrl) return [];
  const base = resolve(folder, JSON.parse(baseUrl) as string);
  return (source.match(BARE_SPECIFIER) ?? []).flatMap(specifier => {
    const lists = placesOf(specifier, PATHS.exec(text)?.[0] ?? '').map(place =>
      candidatesAt(resolve(base, place)),
    );
    const found = lists.findIndex(paths => paths.some(path => statsOf(path)?.isFile()));
    return lists.slice(0, found === -1 ? undefined : found).flat();
  });
}

// Testing Library follows its sentence with the page's elements. What the page really has is the actual value of such a
// failure, but the dump may have thousands of lines.
import {unique} from '../base/records';

const MAX_NEAREST = 3;

const TESTING_LIBRARY = /^Ignored nodes: |TestingLibraryElementError|Unable to find|Found multiple/m;
// This matches from "Here are the accessible roles:" up to the DOM dump. `$(?![^])` is the end of the whole text.
const ROLES_DUMP = /^Here are the \w+ roles:\n[^]*?(?=\n\n(?:Ignored nodes: |<)|$(?![^]))/gm;
// This matches printed HTML after a blank line, with any heading. It ends at the first element's closing tag, at the
// "..." of a dump that was cut short, or at the end of the text.
const DOM_DUMP =
  /(?<=\n\n)(?:Here are the matching elements:\n\n)?(?:Ignored nodes: .*\n)?(<([a-z][\w.-]*)(?: \/>$|>?\n[^]*?(?:^<\/\2>|^\/>|\.\.\.(?=\n\n\S|\w*Error: )|$(?![^]))))/gim;
// Every failed search for a text has this advice.
const GENERAL_ADVICE = / This could be because the text is broken up by multiple elements\..*/g;
// The sentence ends with what was sought, after a colon or in quotes.
const SOUGHT = /(?:Unable to find|Found multiple)[^:"`\n]*(?:: (.+?)\.?|.*["`](.+)["`]\.?)$/m;

export interface SplitMessage {
  /** The message without its dumps and general advice. */
  prose: string;
  /** The lines of the page's HTML. */
  dom: string[];
  /** The page's texts and attributes that are most like what was sought, in the page's order. */
  nearest: string[];
}

/** The texts and attributes of printed HTML. React prints `Total: {sum}` as two lines, which are joined again here. */
function contentOf(dom: readonly string[]): string[] {
  const content: string[] = [];
  let followsText = false;
  for (const line of dom.map(indented => indented.trim())) {
    const isTag = /^(<|\/?>$)/.test(line);
    const isText = !isTag && !/^[\w:-]+="/.test(line);
    if (isText && followsText) content.push(`${content.pop()} ${line}`);
    else if (!isTag) content.push(line);
    followsText = isText;
  }
  return content;
}

function letterPairsOf(text: string): Set<string> {
  const letters = text.toLowerCase().replace(/\s/g, '');
  return new Set(Array.from({length: Math.max(1, letters.length - 1)}, (_, i) => letters.slice(i, i + 2)));
}

/** Texts are the nearer the more pairs of neighbouring letters they share (Dice's coefficient). */
function nearestTo(sought: string, candidates: string[]): string[] {
  const soughtPairs = letterPairsOf(sought);
  const scored = unique(candidates).map(candidate => {
    const pairs = letterPairsOf(candidate);
    const sharedCount = [...pairs].filter(pair => soughtPairs.has(pair)).length;
    return {candidate, score: sharedCount / (pairs.size + soughtPairs.size)};
  });
  const best = scored.toSorted((a, b) => b.score - a.score).slice(0, MAX_NEAREST);
  const minScore = (best[0]?.score ?? 0) / 2;
  return scored
    .filter(entry => best.includes(entry) && entry.score > minScore)
    .map(({candidate}) => candidate);
}

/** Undefined for a message that has no dump. */
export function splitOffDump(message: string): SplitMessage | undefined {
  if (!TESTING_LIBRARY.test(message)) return undefined;
  const withoutRoles = message.replace(ROLES_DUMP, '');
  // The matching elements come first, and the whole page last.
  const page = [...withoutRoles.matchAll(DOM_DUMP)].at(-1)?.[1];
  if (page === undefined && withoutRoles === message) return undefined;

  const prose = withoutRoles.replace(DOM_DUMP, '\n\n').replace(GENERAL_ADVICE, '');
  const dom = page?.split('\n').filter(line => line.trim() !== '') ?? [];
  const [, afterColon, quoted] = SOUGHT.exec(prose) ?? [];
  const sought = afterColon ?? quoted;
  // The roles are listed whole, even where the HTML is cut short.
  const accessibleNames = message.match(/(?<=^ {2}Name ").+(?=":$)/gm) ?? [];
  return {prose, dom, nearest: sought ? nearestTo(sought, [...contentOf(dom), ...accessibleNames]) : []};
}

// Testing Library follows its sentence with the page's elements. What the page really has is the actual value of such a
// failure, but the dump may have thousands of lines.
import {unique} from '../base/records';
import {listSome} from '../base/text';
import {rankByLikeness} from './likeness';

const MAX_NEAREST = 3;
const MIN_LIKENESS = 0.3;
const MAX_LISTED = 12;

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
  /** A few lines that stand for the DOM where it does not fit. */
  digest: string[];
}

const isAttribute = (line: string): boolean => /^[\w:-]+="/.test(line);

/** The texts and attributes of printed HTML. React prints `Total: {sum}` as two lines, which are joined again here. */
function contentOf(dom: readonly string[]): string[] {
  const content: string[] = [];
  /** The indentation of the text that the last line belongs to. Any further spaces are part of the text. */
  let textIndent: number | undefined;
  for (const line of dom) {
    const isTag = /^\s*(<|\/?>$)/.test(line);
    const isText = !isTag && !isAttribute(line.trim());
    if (isText && textIndent !== undefined) content.push(content.pop() + line.slice(textIndent));
    else if (!isTag) content.push(line.trimStart());
    textIndent = isText ? (textIndent ?? line.search(/\S/)) : undefined;
  }
  return unique(content.map(text => text.trim()));
}

/** Testing Library lists every role with the names of its elements, even where it cuts the HTML short. */
function digestOfRoles(rolesDump: string, role: string, sought: string): string {
  const blocks = rolesDump.split(/^ {2}(?=[\w-]+:$)/m).slice(1);
  const roleOf = (block: string): string => block.slice(0, block.indexOf(':'));
  const names = blocks.find(block => roleOf(block) === role)?.match(/(?<=^ {2}Name )".*"(?=:$)/gm);
  if (!names) return `Roles in the DOM: ${listSome(blocks.map(roleOf), MAX_LISTED)}`;
  const nearestFirst = rankByLikeness(sought, unique(names), String).map(({candidate}) => candidate);
  return `Names with the role "${role}": ${listSome(nearestFirst, MAX_LISTED)}`;
}

function digestOfDom(dom: readonly string[], sought: string): string[] {
  const isCutShort = dom.at(-1)?.endsWith('...') ?? false;
  const where = isCutShort ? 'the start of the DOM (raise DEBUG_PRINT_LIMIT for the rest)' : 'the DOM';
  const content = contentOf(dom);
  const nearest = rankByLikeness(sought, content, String).filter(({likeness}) => likeness >= MIN_LIKENESS);
  if (nearest.length > 0) {
    return [`Nearest in ${where}:`, ...nearest.slice(0, MAX_NEAREST).map(({candidate}) => `  ${candidate}`)];
  }
  const texts = content.filter(line => !isAttribute(line)).map(text => `"${text}"`);
  return texts.length > 0 ? [`Texts in ${where}: ${listSome(texts, MAX_LISTED)}`] : [];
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
  // Any other failure, such as that of an `expect` in `waitFor`, has its own actual value.
  if (sought === undefined) return {prose, dom, digest: []};
  const [rolesDump] = message.match(ROLES_DUMP) ?? [];
  const role = /with the role "(.+?)"/.exec(prose)?.[1];
  return {
    prose,
    dom,
    digest: rolesDump && role ? [digestOfRoles(rolesDump, role, sought)] : digestOfDom(dom, sought),
  };
}

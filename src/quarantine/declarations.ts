// Finds the calls that declare tests and hooks in source code, and which tests each of them may have declared.
import jsTokens from 'js-tokens';
import {escapeRegExp} from '../base/text';
import type {Titles} from '../model/testFile';

const HOOKS = new Set(['beforeAll', 'afterAll']);
const HOOKS_OF_EACH = new Set(['beforeEach', 'afterEach']);
const TESTS = new Set(['test', 'it', 'fit']);
const BLOCKS = new Set(['describe', 'fdescribe']);
const MODIFIERS = new Set(['only', 'concurrent', 'failing', 'each']);

const ANY_TITLE = /^/;
/** Matches what `.each` fills in, such as `%s` or `$user.name`. */
const PLACEHOLDER = /%.|\$\S*/;
const ESCAPE = /\\(u\{[\da-fA-F]{1,5}\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)/gs;
const ESCAPED_CHARACTERS: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
  '\n': '',
};

/** A token, or a pair of brackets or a template with all that is inside. `start` and `end` are offsets in the source. */
interface Node {
  /** The token, or the first token. */
  value: string;
  start: number;
  end: number;
  children: Node[];
  /** For a string, its text. For a template, the texts around its substitutions. */
  texts?: string[];
}

/** A call of a hook or a test, with its offsets in the source. A `beforeEach` or `afterEach` is part of each test in its block. */
export interface Declaration {
  kind: 'hook' | 'hookOfEach' | 'test';
  start: number;
  end: number;
  isConcurrent: boolean;
  title: RegExp;
  /** The titles of the describe blocks that are around it in the source, outermost first. */
  ancestors: RegExp[];
}

/** The text of a string, or of a piece of a template, without its quotes and with its escapes decoded. */
function textOf(token: string): string {
  const inner = token.slice(1, token.endsWith('${') ? -2 : -1).replaceAll('\r\n', '\n');
  return inner.replace(ESCAPE, escape => {
    const body = escape.slice(1);
    if (body.length === 1) return ESCAPED_CHARACTERS[body] ?? body;
    return String.fromCodePoint(parseInt(body.replace(/[ux{}]/g, ''), 16));
  });
}

/** Returns nothing if the brackets do not pair up, because the source has then been misread. */
function parse(source: string, path: string): Node[] {
  const root: Node = {value: '', start: 0, end: 0, children: []};
  const open = [root];
  let offset = 0;
  for (const {type, value} of jsTokens(source, {jsx: !/\.[cm]?ts$/.test(path)})) {
    const node: Node = {value, start: offset, end: offset + value.length, children: []};
    offset = node.end;
    const parent = open.at(-1);
    if (!parent) return [];
    if (value.trim() === '' || type.endsWith('Comment')) continue;
    const isPunctuator = type === 'Punctuator';
    if (type === 'TemplateMiddle' || type === 'TemplateTail') parent.texts?.push(textOf(value));
    if (type === 'TemplateTail' || (isPunctuator && /^[)\]}]$/.test(value))) {
      parent.end = node.end;
      open.pop();
      continue;
    }
    if (/^(StringLiteral|NoSubstitutionTemplate|TemplateHead)$/.test(type)) node.texts = [textOf(value)];
    parent.children.push(node);
    if (type === 'TemplateHead' || (isPunctuator && /^[([{]$/.test(value))) open.push(node);
  }
  return open.length === 1 ? root.children : [];
}

/** The position after the type arguments that start at `position`, if any do. */
function skipTypeArguments(nodes: Node[], position: number): number {
  if (nodes[position]?.value !== '<') return position;
  let depth = 0;
  do {
    const value = nodes[position++]?.value ?? '';
    if (value === '<') depth++;
    else if (/^>+$/.test(value)) depth -= value.length;
  } while (depth > 0 && position < nodes.length);
  return position;
}

/** Reads a chain such as `test.only.each(table)(…)`, whose first name is at `position`. */
function callAt(nodes: Node[], position: number): {modifiers: string[]; args: Node} | undefined {
  const modifiers: string[] = [];
  let next = position + 1;
  for (; nodes[next]?.value === '.'; next += 2) modifiers.push(nodes[next + 1]?.value ?? '');
  if (!modifiers.every(modifier => MODIFIERS.has(modifier))) return undefined;
  // The table is one node, whether it is in parentheses or is a template.
  if (modifiers.includes('each')) next = skipTypeArguments(nodes, next) + 1;
  const args = nodes[skipTypeArguments(nodes, next)];
  return args?.value === '(' ? {modifiers, args} : undefined;
}

/** Matches every title that a call with these arguments may give. */
function titlePattern({children: [first, second]}: Node, hasTable: boolean): RegExp {
  if (!first?.texts || second?.value !== ',') return ANY_TITLE;
  const fixedParts = hasTable ? first.texts.flatMap(text => text.split(PLACEHOLDER)) : first.texts;
  return new RegExp(`^${fixedParts.map(escapeRegExp).join('.*')}$`, 's');
}

function* declarationsAmong(nodes: Node[], ancestors: RegExp[]): Generator<Declaration> {
  const titlesOfBlocks = new Map<Node, RegExp>();
  for (const [position, node] of nodes.entries()) {
    const blockTitle = titlesOfBlocks.get(node);
    yield* declarationsAmong(node.children, blockTitle ? [...ancestors, blockTitle] : ancestors);

    const {value: name, start} = node;
    const isMember = nodes[position - 1]?.value.endsWith('.');
    const call =
      !isMember &&
      [HOOKS, HOOKS_OF_EACH, TESTS, BLOCKS].some(names => names.has(name)) &&
      callAt(nodes, position);
    if (!call) continue;
    const {modifiers, args} = call;
    const title = titlePattern(args, modifiers.includes('each'));
    const common = {start, end: args.end, isConcurrent: modifiers.includes('concurrent'), title, ancestors};
    if (BLOCKS.has(name)) titlesOfBlocks.set(args, title);
    else if (HOOKS.has(name)) yield {kind: 'hook', ...common};
    else if (HOOKS_OF_EACH.has(name)) yield {kind: 'hookOfEach', ...common, title: ANY_TITLE};
    // Other code may have a function called `test`. Jest's takes at least two arguments.
    else if (args.children.some(child => child.value === ',')) yield {kind: 'test', ...common};
  }
}

/** Returns a function that finds the outermost declaration around a line and column, which count from 1. */
export function declarationFinder(
  source: string,
  path: string,
): (line: number, column: number) => Declaration | undefined {
  const declarations = [...declarationsAmong(parse(source, path), [])];
  return (line, column) => {
    const offset = source.split('\n', line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    return declarations.find(({start, end}) => start <= offset && offset < end);
  };
}

/** The test may be in more blocks than the source shows, because a function that declares tests may be called in any. */
export function mayHaveDeclared({title, ancestors}: Declaration, test: Titles): boolean {
  let found = 0;
  for (const ancestor of test.ancestors) if (ancestors[found]?.test(ancestor)) found++;
  return found === ancestors.length && title.test(test.title);
}

// The evidence is about the code that runs, so this reads the transformer's output with Istanbul's counters, and not the source.
import {parse} from '@babel/parser';
import type * as babel from '@babel/types';
import {coverageHeaderOf} from '../../coverage/coverageHeader';
import {isNode} from '../../syntax/parseSource';
import type {Body, Origin} from './Outline';

type Position = Pick<babel.SourceLocation['start'], 'line' | 'column'>;

export interface Reading {
  isEsModule: boolean;
  hashOf(value: unknown): string;
  sourceLines: string[];
  /** Undefined for code that a transformer has made up. */
  toSource(position: Position): Position | undefined;
}

const LAYOUT = new Set(['start', 'end', 'loc', 'extra']);
const HAS_TEXT = /^(Function|ArrowFunction|Class)(Declaration|Expression)$|Method$/;
const COUNTER = /^(\w+)\(\)\.([sfb])\[(\d+)\](?:\[(\d+)\])?\+\+$/;
/** An ES module can import whatever a CommonJS module seems to export, even in code that never runs. */
const NAMES_EXPORT = /\bexports(\.\w+|\[[^\]]*\])?\s*=[^=]|\(\s*(module\.)?exports\s*,/;

/** V8 shows a call at the name before its parenthesis, or at the parenthesis itself if that name is a keyword. */
function callPositionsOf(node: babel.Node): (Position | undefined)[] {
  if (node.type === 'NewExpression' || node.type === 'AwaitExpression') return [node.loc?.start];
  if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return [];
  const {callee} = node;
  const end = callee.loc?.end;
  if (callee.extra?.parenthesized) return [end && {line: end.line, column: end.column + 1}];
  if ('property' in callee) return [callee.property.loc?.start, end];
  return [callee.type === 'Identifier' ? callee.loc?.start : end];
}

class Outliner {
  readonly #code: string;
  readonly #counterName: string;
  readonly #reading: Reading;
  /** That of the function which is being read. */
  #origin?: Origin;

  constructor(code: string, counterName: string, reading: Reading) {
    this.#code = code;
    this.#counterName = counterName;
    this.#reading = reading;
  }

  bodyOf(nodes: babel.Node[]): Body {
    const body: Body = {hash: '', counters: [], calls: [], inner: []};
    body.hash = this.#reading.hashOf(this.#shapeOf(nodes, body));
    return body;
  }

  /** What the hash of `body` has to cover. The rest is added to its lists on the way. */
  #shapeOf(value: unknown, body: Body): unknown {
    if (Array.isArray(value)) return value.map(each => this.#shapeOf(each, body));
    if (!isNode(value)) return value;
    // The name depends on the module's absolute path.
    if (value.type === 'Identifier' && value.name === this.#counterName) return 'counters';
    const counter = this.#counterOf(value);
    if (counter) {
      body.counters.push(counter);
      return counter[0];
    }
    for (const position of callPositionsOf(value)) body.calls.push(this.#placeOf(position));
    if (!HAS_TEXT.test(value.type)) return this.#membersOf(value, body);
    const text = this.#textOf(value);
    // Only its counters tell which module a function is from, when a test turns it into text.
    if (!text.includes(this.#counterName)) return [text, this.#membersOf(value, body)];
    return this.#membersOf(NAMES_EXPORT.test(text) ? value : this.#withoutCountedPart(value, body), body);
  }

  #membersOf(node: babel.Node, body: Body): unknown {
    return Object.entries(node).flatMap(([key, member]) =>
      LAYOUT.has(key) ? [] : [key, this.#shapeOf(member, body)],
    );
  }

  /** Moves what follows a function's counter into an inner body. A transformer may have put code before the counter. */
  #withoutCountedPart(node: babel.Node, body: Body): babel.Node {
    const block = 'body' in node && isNode(node.body) ? node.body : undefined;
    if (block?.type !== 'BlockStatement') return node;
    for (const [position, statement] of block.body.entries()) {
      const counter = statement.type === 'ExpressionStatement' && this.#counterOf(statement.expression);
      if (!counter || !counter.startsWith('f')) continue;
      const outer = this.#origin;
      // A transformer may have moved the code into a function of its own, as for `async`.
      this.#origin = this.#originOf(block) ?? outer;
      body.inner.push({
        ...this.bodyOf(block.body.slice(position + 1)),
        id: counter.slice(1),
        origin: this.#origin,
      });
      this.#origin = outer;
      return {...node, body: {...block, body: block.body.slice(0, position + 1)}} as babel.Node;
    }
    return node;
  }

  #counterOf(node: babel.Node): string | undefined {
    const [, name, kind, id, arm] =
      (node.type === 'UpdateExpression' && COUNTER.exec(this.#textOf(node))) || [];
    return name === this.#counterName ? `${kind}${id}${arm === undefined ? '' : `.${arm}`}` : undefined;
  }

  #textOf({start, end}: babel.Node): string {
    return this.#code.slice(start ?? 0, end ?? 0);
  }

  #placeOf(position?: Position): string {
    const inSource = position && this.#reading.toSource(position);
    return inSource ? `${inSource.line}:${inSource.column + 1}` : '';
  }

  #originOf({loc}: babel.Node): Origin | undefined {
    const [start, end] = [loc?.start, loc?.end].map(position => position && this.#reading.toSource(position));
    if (!start) return undefined;
    const lines = this.#reading.sourceLines.slice(start.line - 1, Math.max(start.line, end?.line ?? 0));
    return {line: start.line, column: start.column, linesHash: this.#reading.hashOf(lines)};
  }
}

/** The top level of an instrumented module, with all its functions. Undefined without counters. It throws for invalid code. */
export function outlineBodies(instrumented: string, reading: Reading): Body | undefined {
  const header = coverageHeaderOf(instrumented);
  if (!header) return undefined;
  const code = header.codeWith('0');
  const {program} = parse(code, {
    sourceType: reading.isEsModule ? 'module' : 'script',
    allowReturnOutsideFunction: true,
    attachComment: false,
  });
  const isHeader = (node: babel.Node): boolean =>
    (node.type === 'FunctionDeclaration' && node.id?.name === header.name) ||
    code.slice(node.start ?? 0, node.end ?? 0) === `${header.name}();`;
  const nodes = [...program.directives, ...program.body.filter(node => !isHeader(node))];
  return new Outliner(code, header.name, reading).bodyOf(nodes);
}

import type {Node} from '@babel/types';
import {childrenOf, parseSource} from './parseSource';

const IS_FUNCTION = /^(Function|ArrowFunction)(Declaration|Expression)$|Method$/;

function nameIn(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type === 'PrivateName') return `#${node.id.name}`;
  return node?.type === 'MemberExpression' && !node.computed ? nameIn(node.property) : undefined;
}

/** The name that a node declares, or to which it assigns. A constructor goes by the name of its class. */
function nameGivenBy(node: Node): string | undefined {
  if ('key' in node) {
    const isUnnamed =
      ('computed' in node && node.computed) || ('kind' in node && node.kind === 'constructor');
    return isUnnamed ? undefined : nameIn(node.key);
  }
  if (node.type === 'AssignmentExpression') return nameIn(node.left);
  return 'id' in node ? nameIn(node.id) : undefined;
}

function contains({loc}: Node, line: number, column: number): boolean {
  if (!loc) return false;
  const hasStarted = loc.start.line < line || (loc.start.line === line && loc.start.column <= column);
  return hasStarted && (loc.end.line > line || (loc.end.line === line && loc.end.column > column));
}

/** The name of the innermost named function around a position. The column counts from 0. */
export function functionNameAt(
  source: string,
  path: string,
  line: number,
  column: number,
): string | undefined {
  const around: Node[] = [];
  let node: Node | undefined = parseSource(source, path);
  for (; node; node = childrenOf(node).find(child => contains(child, line, column))) around.unshift(node);
  const names = around.flatMap((each, position) => {
    if (!IS_FUNCTION.test(each.type)) return [];
    const [parent, grandparent] = around.slice(position + 1);
    // A function may get its name through a wrapper, as in `const Row = memo(() => {})`, but only at the top level.
    const isOutermost = !around.slice(position + 1).some(outer => IS_FUNCTION.test(outer.type));
    const namers = isOutermost
      ? around.slice(position)
      : [each, parent, parent?.type === 'ClassBody' ? grandparent : undefined];
    return namers.flatMap(namer => (namer && nameGivenBy(namer)) ?? []);
  });
  return names.find(name => name !== 'exports');
}

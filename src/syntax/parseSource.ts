import {parse, type ParserPlugin} from '@babel/parser';
import type {File, Node} from '@babel/types';

function pluginsFor(path: string): ParserPlugin[] {
  // In a TypeScript file without JSX, `<T>` is a type and must not be read as a tag.
  if (/\.[cm]?ts$/.test(path)) return ['typescript'];
  return path.endsWith('.tsx') ? ['typescript', 'jsx'] : ['flow', 'jsx'];
}

/** Undefined for what is not JavaScript or TypeScript, such as a Vue component. */
export function parseSource(source: string, path: string): File | undefined {
  if (!/\.[cm]?[jt]sx?$/.test(path)) return undefined;
  try {
    return parse(source, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      attachComment: false,
      errorRecovery: true,
      plugins: [...pluginsFor(path), 'decorators-legacy', 'decoratorAutoAccessors'],
    });
  } catch {
    return undefined;
  }
}

export const isNode = (value: unknown): value is Node =>
  typeof (value as Partial<Node> | null)?.type === 'string';

export const childrenOf = (node: Node): Node[] => Object.values(node).flat().filter(isNode);

import type TypeScript from 'typescript';

/** What a source file means for the types of others. It follows from the file's text alone, so it can be kept. */
export interface TypeOutline {
  file: string;
  /** Of the text, and the version of TypeScript. */
  hash: string;
  /** True if its declarations are seen without an import. */
  isGlobal: boolean;
  imports: string[];
  /** What its comments with `/// <reference` name. */
  referencedPaths: string[];
  referencedTypes: string[];
}

export const JAVASCRIPT_FILE = /\.[cm]?jsx?$/;
const IMPORT_IN_JSDOC = /(?<=(?:\bimport\(|@import\b[^'"]*)\s*['"])[^'"]+/g;
const JSX_SOURCE = /@jsxImportSource\s+(\S+)/;

export const jsxRuntimesOf = (source: string): string[] => [
  `${source}/jsx-runtime`,
  `${source}/jsx-dev-runtime`,
];

function isGlobal(
  ts: typeof TypeScript,
  {statements, libReferenceDirectives}: TypeScript.SourceFile,
): boolean {
  const makesModule = (statement: TypeScript.Statement): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) ||
    Boolean(
      (statement as TypeScript.VariableStatement).modifiers?.some(
        ({kind}) => kind === ts.SyntaxKind.ExportKeyword,
      ),
    );
  const reachesOut = (statement: TypeScript.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) ||
    (ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || statement.name.text === 'global'));
  return !statements.some(makesModule) || statements.some(reachesOut) || libReferenceDirectives.length > 0;
}

function importsOf(ts: typeof TypeScript, source: TypeScript.SourceFile): string[] {
  const isJavaScript = JAVASCRIPT_FILE.test(source.fileName);
  const specifierOf = (node: TypeScript.Node): TypeScript.Node | undefined => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
    if (ts.isExternalModuleReference(node)) return node.expression;
    if (ts.isModuleDeclaration(node)) return node.name;
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return node.argument.literal;
    if (!ts.isCallExpression(node)) return undefined;
    const callee = node.expression;
    const isRequire = isJavaScript && ts.isIdentifier(callee) && callee.text === 'require';
    return isRequire || callee.kind === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : undefined;
  };
  const jsxSource = JSX_SOURCE.exec(source.text)?.[1];
  const imports = new Set([
    ...((isJavaScript && source.text.match(IMPORT_IN_JSDOC)) || []),
    ...(jsxSource ? jsxRuntimesOf(jsxSource) : []),
  ]);
  const nodes: TypeScript.Node[] = [source];
  for (const node of nodes) {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) imports.add(specifier.text);
    ts.forEachChild(node, child => void nodes.push(child));
  }
  return [...imports];
}

export const outlineOf = (
  ts: typeof TypeScript,
  source: TypeScript.SourceFile,
): Omit<TypeOutline, 'file' | 'hash'> => ({
  isGlobal: !source.fileName.endsWith('.json') && isGlobal(ts, source),
  imports: importsOf(ts, source),
  referencedPaths: source.referencedFiles.map(({fileName}) => fileName),
  referencedTypes: source.typeReferenceDirectives.map(({fileName}) => fileName),
});

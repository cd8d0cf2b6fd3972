import ts from "@tslab/typescript-for-tslab";

export const hasModifier = (node: ts.Node, ...kinds: ts.SyntaxKind[]): boolean =>
  ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some(({ kind }) => kinds.includes(kind));

function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isOmittedExpression(element) ? [] : boundNames(element.name)));
}

/** The values that a statement declares, if `export` can be put before it. */
export function declaredNames(statement: ts.Statement): string[] {
  if (hasModifier(statement, ts.SyntaxKind.DeclareKeyword)) return [];
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const isNamed =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isModuleDeclaration(statement);
  return isNamed && statement.name ? [statement.name.text] : [];
}

/** The other names that reach the top level: imports, and `var` inside a block. */
export function hoistedNames(node: ts.Node): string[] {
  if (ts.isFunctionLike(node) || ts.isModuleDeclaration(node) || ts.isTypeOnlyImportDeclaration(node)) return [];
  const names: string[] = [];
  if (ts.isImportClause(node) || ts.isImportSpecifier(node) || ts.isNamespaceImport(node)) {
    if (node.name) names.push(node.name.text);
  } else if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped))
    names.push(...node.declarations.flatMap(({ name }) => boundNames(name)));
  node.forEachChild((child) => void names.push(...hoistedNames(child)));
  return names;
}

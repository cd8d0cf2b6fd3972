import ts from "@tslab/typescript-for-tslab";

/** What the kernel says about a stretch of a cell. Positions count in `CheckedCell.file`. */
export interface Advice {
  start: number;
  end: number;
  text: string;
  /** The code to type instead. */
  fix?: string;
}

/** TypeScript 5.0 has these methods, but does not declare them. */
interface Checker extends ts.TypeChecker {
  isTypeAssignableTo(source: ts.Type, target: ts.Type): boolean;
  resolveName(name: string, place: ts.Node, meaning: ts.SymbolFlags, skipGlobals: boolean): ts.Symbol | undefined;
}

/** A cell as the compiler has seen it, and the values that earlier cells left. */
export class CheckedCell {
  readonly checker: Checker;
  /** Every node of the cell, parents first. */
  readonly nodes: ts.Node[] = [];
  private readonly declarations = new Map<string, ts.Node>();

  /** `offset` is where `code` starts in `file`. */
  constructor(
    program: ts.Program,
    readonly file: ts.SourceFile,
    readonly offset: number,
    readonly code: string,
    readonly variables: Record<string, unknown>,
  ) {
    this.checker = program.getTypeChecker() as Checker;
    const visit = (node: ts.Node): void => {
      this.nodes.push(node);
      const { name } = node as ts.NamedDeclaration;
      const isMember = ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node);
      if (name && !isMember && ts.isIdentifier(name) && !this.declarations.has(name.text))
        this.declarations.set(name.text, node);
      node.forEachChild(visit);
    };
    for (const statement of file.statements)
      if (statement.end > offset && statement.getStart() < offset + code.length) visit(statement);
  }

  typeOf(node: ts.Node): ts.Type {
    return this.checker.getTypeAtLocation(node);
  }

  /** Where this cell declares a name, in any scope. */
  declarationOf(name: string): ts.Node | undefined {
    return this.declarations.get(name);
  }

  /** What a name means at the top level, in this cell or an earlier one. */
  symbolOf(name: string): ts.Symbol | undefined {
    return this.checker.resolveName(name, this.file, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  }

  isKnown(name: string): boolean {
    return Boolean(this.declarationOf(name) ?? this.symbolOf(name));
  }

  isFunction(name: string): boolean {
    const own = this.declarationOf(name);
    if (own && ts.isVariableDeclaration(own)) return this.typeOf(own).getCallSignatures().length > 0;
    return Boolean(own) || typeof (this.variables[name] ?? Reflect.get(globalThis, name)) === "function";
  }

  /** The value of a variable that an earlier cell made. */
  valueOf(name: string): unknown {
    return Object.hasOwn(this.variables, name) && !this.declarationOf(name) ? this.variables[name] : undefined;
  }

  /** Advice on a node. With `replacement`, its fix is the user's own line with that in the node's place. */
  advise(node: ts.Node, text: string, replacement?: string): Advice {
    const [start, end, source] = [node.getStart(), node.end, this.file.text];
    if (replacement === undefined) return { start, end, text };
    const before = source.slice(source.lastIndexOf("\n", start) + 1, start).trimStart();
    return { start, end, text, fix: (before + replacement + /.*/.exec(source.slice(end))![0]).trimEnd() };
  }
}

/** The members of a union, or else the type itself. */
export const alternatives = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

/** Whether a type is the class or interface of this name, perhaps with more members. */
export function isNamed(type: ts.Type, name: string): boolean {
  if (type.isIntersection()) return type.types.some((part) => isNamed(part, name));
  // Danfo's classes are default exports, whose symbols are all called "default".
  const declared = ts.getNameOfDeclaration(type.getSymbol()?.declarations?.[0]);
  return declared !== undefined && ts.isIdentifier(declared) && declared.text === name;
}

export const withoutBrackets = (node: ts.Node): ts.Node =>
  ts.isParenthesizedExpression(node) ? withoutBrackets(node.expression) : node;

/** The parts of `receiver.method(...)`. */
export function methodCall(node: ts.Node): { receiver: ts.Expression; method: string } | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  return { receiver: node.expression.expression, method: node.expression.name.text };
}

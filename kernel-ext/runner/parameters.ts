import ts from "@tslab/typescript-for-tslab";
import { OptionError } from "../../dsl/common/errors";
import { splitList } from "../../dsl/common/secrets";
import { quote, suggestion } from "../../dsl/common/wording";
import { applyEdits, parseCell, type Edit } from "../kernel/syntax";
import { hasTag, type Cell, type Notebook } from "./notebook";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

type Kind = "text" | "number" | "boolean" | "object" | { items: Kind[] };

interface Parameter {
  cell: Cell;
  declaration: ts.VariableDeclaration;
}

function declaredParameters(notebook: Notebook): Map<string, Parameter> {
  const parameters = new Map<string, Parameter>();
  for (const cell of notebook.cells.filter((each) => each.cell_type === "code" && hasTag(each, "parameters")))
    for (const { declarationList } of parseCell(cell.source).statements.filter(ts.isVariableStatement))
      for (const declaration of declarationList.declarations)
        if (ts.isIdentifier(declaration.name)) parameters.set(declaration.name.text, { cell, declaration });
  return parameters;
}

/** The parameters of cells that are also tagged `options`, as they are passed on as the options of the same names. */
export function optionParameters(notebook: Notebook): Set<string> {
  return new Set(
    [...declaredParameters(notebook)].flatMap(([name, { cell }]) => (hasTag(cell, "options") ? name : [])),
  );
}

/** The kinds of value that a default or a type allows, as far as its syntax tells. */
function kindsOf(node: ts.Node | undefined): Kind[] {
  if (!node) return [];
  const { StringKeyword, NumberKeyword, BooleanKeyword, TrueKeyword, FalseKeyword } = ts.SyntaxKind;
  if (node.kind === StringKeyword || ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return ["text"];
  if (node.kind === NumberKeyword || ts.isNumericLiteral(node)) return ["number"];
  if ([BooleanKeyword, TrueKeyword, FalseKeyword].includes(node.kind)) return ["boolean"];
  if (ts.isObjectLiteralExpression(node) || ts.isTypeLiteralNode(node)) return ["object"];
  if (ts.isPrefixUnaryExpression(node)) return kindsOf(node.operand);
  if (ts.isLiteralTypeNode(node)) return kindsOf(node.literal);
  if (ts.isParenthesizedTypeNode(node) || ts.isTypeOperatorNode(node)) return kindsOf(node.type);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap(kindsOf);
  if (ts.isArrayTypeNode(node)) return [{ items: kindsOf(node.elementType) }];
  if (ts.isArrayLiteralExpression(node)) return [{ items: node.elements.flatMap(kindsOf) }];
  return [];
}

/** Single quotes will do, as no way to type double ones suits every shell. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.includes('"') ? text : text.replaceAll("'", '"'));
  } catch {
    return undefined;
  }
}

function fits(value: unknown, kinds: Kind[]): boolean {
  if (!kinds.length) return true;
  if (Array.isArray(value))
    return kinds.some((kind) => typeof kind === "object" && value.every((item) => fits(item, kind.items)));
  return value !== null && kinds.includes((typeof value === "string" ? "text" : typeof value) as Kind);
}

/** What the typed text means as one of `kinds`; undefined if it is none of them. */
function valueOf(text: string, kinds: Kind[]): unknown {
  const word = text.trim();
  if (DECIMAL.test(word) && Number.isFinite(Number(word)) && fits(0, kinds)) return Number(word);
  if (/^(true|false)$/i.test(word) && fits(true, kinds)) return word.toLowerCase() === "true";
  const json = parseJson(word);
  if (typeof json === "object" && fits(json, kinds)) return json;
  if (fits(text, kinds)) return text;
  const list = kinds.find((kind): kind is Exclude<Kind, string> => typeof kind === "object");
  if (!list || word.startsWith("[")) return undefined;
  const items = word ? splitList(word).map((item) => valueOf(item, list.items)) : [];
  return items.includes(undefined) ? undefined : items;
}

function describe(kinds: Kind[]): string {
  const words = { text: "text", number: "a number", boolean: "true or false", object: "an object in JSON" };
  const each = (kind: Kind): string =>
    typeof kind === "string" ? words[kind] : `a list${kind.items.length ? ` (each item ${describe(kind.items)})` : ""}`;
  return [...new Set(kinds.map(each))].join(", or ");
}

/** Replaces the default alone, so that a type annotation or an `as` stays. */
function replacement(name: string, text: string, { initializer, type, end }: ts.VariableDeclaration): Edit {
  const cast = initializer && (ts.isAsExpression(initializer) || ts.isSatisfiesExpression(initializer));
  const literal = cast ? initializer.expression : initializer;
  const kinds = [type, cast ? initializer.type : undefined, literal].flatMap(kindsOf);
  const value = valueOf(text, kinds);
  if (value === undefined)
    throw new OptionError(`The parameter ${quote(name)} must be ${describe(kinds)}, not ${quote(text)}.`);
  const source = JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
  return literal ? { start: literal.getStart(), end: literal.end, text: source } : { start: end, text: ` = ${source}` };
}

/** Writes values, as typed on the command line, over the defaults in the cells tagged `parameters`. */
export function setParameters(notebook: Notebook, given: ReadonlyMap<string, string>, outFolder: string): void {
  const parameters = declaredParameters(notebook);
  const edits = new Map<Cell, Edit[]>();
  for (const [name, text] of new Map([...(parameters.has("out") ? [["out", outFolder] as const] : []), ...given])) {
    const parameter = parameters.get(name);
    if (!parameter) {
      const hint = parameters.size
        ? suggestion(name, [...parameters.keys()])
        : `Declare it in a code cell that has the tag "parameters".`;
      throw new OptionError(`The notebook has no parameter ${quote(name)}. ${hint}`);
    }
    edits.set(parameter.cell, [...(edits.get(parameter.cell) ?? []), replacement(name, text, parameter.declaration)]);
  }
  for (const [cell, changes] of edits) cell.source = applyEdits(cell.source, changes);
}

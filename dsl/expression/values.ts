// How a notebook's own values get into an expression: as constants in its tree, never as text to be parsed.
import type { Label } from "../common/columns";
import { OptionError } from "../common/errors";
import { quote } from "../common/wording";
import { deparse } from "./deparse";
import { errorAt, mapNodes, type Node, type Span } from "./syntax";

/** Values by the names that an expression calls them. */
export type Values = Readonly<Record<string, unknown>>;

function constantNode(value: unknown, { start, end }: Span): Node {
  if (value !== null && !["number", "string", "boolean"].includes(typeof value))
    throw new OptionError(`An expression can use a number, text, true, false or a list of these, not ${quote(value)}.`);
  const node: Node = { kind: "constant", value: (value ?? NaN) as Label, start, end };
  // So that its text keeps its meaning before a ^.
  return typeof value === "number" && value < 0 ? { kind: "group", inner: node, start, end } : node;
}

/** A value, or a list, Set or Series of them, as a part of an expression. */
export function valueNode(value: unknown, { start, end }: Span): Node {
  const inner = (value as { values?: unknown } | null)?.values;
  const list = Array.isArray(inner) ? inner : value;
  if (typeof list !== "object" || !list || !(Symbol.iterator in list)) return constantNode(value, { start, end });
  const operands = Array.from(list as Iterable<unknown>, (item) => constantNode(item, { start, end }));
  return { kind: "call", name: "c", operands, start, end };
}

/** An expression with the values in place of their names. */
export function withValues(text: string, root: Node, values: Values, columnNames: readonly string[]): Node {
  return mapNodes(root, (node) => {
    if (node.kind !== "name" || !Object.hasOwn(values, node.name)) return undefined;
    if (columnNames.includes(node.name))
      throw errorAt(
        text,
        node,
        `${quote(node.name)} is both a column and one of your values. Give the value another name.`,
      );
    return valueNode(values[node.name], node);
  });
}

/**
 * Puts your own values into an expression or a formula. Text gets its quotes, and a list becomes `c(...)`.
 * @example
 * trees.filter(expr`dbh > ${least} & species %in% ${["pine", "fir"]}`);
 */
export function expr(parts: TemplateStringsArray, ...values: unknown[]): string {
  if (!Array.isArray(parts)) throw new OptionError("expr takes a template, with no brackets: expr`dbh > ${least}`.");
  return parts.reduce((text, part, at) => text + deparse(valueNode(values[at - 1], { start: 0, end: 0 })) + part);
}

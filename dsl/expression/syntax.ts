import { FormulaError } from "../common/errors";

/** The longest formula, its deepest nesting, and the most terms and model columns that it may expand to. */
export const FORMULA_LIMITS = { length: 100_000, nesting: 100, terms: 10_000, columns: 10_000 };

/** A stretch of a formula's text. */
export interface Span {
  start: number;
  end: number;
}

export type Operator = Span & { symbol: string };

/**
 * A parsed formula. Operators of one precedence form one flat `chain`, read from the left, so that a sum of thousands
 * of terms is no deeper than a sum of two.
 */
export type Node = Span &
  (
    | { kind: "name"; name: string }
    | { kind: "constant"; value: number | string | boolean }
    | { kind: "dot" }
    | { kind: "group"; inner: Node }
    | { kind: "prefix"; symbol: string; operand: Node }
    | { kind: "chain"; operands: Node[]; operators: Operator[] }
    | { kind: "call"; name: string; operands: Node[] }
    | { kind: "named"; name: string; sign: Span; value: Node }
  );

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

export function childrenOf(node: Node): Node[] {
  if (node.kind === "group") return [node.inner];
  if (node.kind === "prefix") return [node.operand];
  if (node.kind === "named") return [node.value];
  return "operands" in node ? node.operands : [];
}

/** A node and all the nodes within it, in the order written. */
export function nodesIn(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of childrenOf(node)) nodesIn(child, found);
  return found;
}

/** A copy of a tree, with each node for which `replace` gives another replaced by that. */
export function mapNodes(node: Node, replace: (node: Node) => Node | undefined): Node {
  const map = (child: Node): Node => mapNodes(child, replace);
  const replacement = replace(node);
  if (replacement) return replacement;
  if (node.kind === "group") return { ...node, inner: map(node.inner) };
  if (node.kind === "prefix") return { ...node, operand: map(node.operand) };
  if (node.kind === "named") return { ...node, value: map(node.value) };
  return "operands" in node ? { ...node, operands: node.operands.map(map) } : node;
}

/** Characters shown on each side of a fault. */
const CONTEXT = 60;

/** An error that shows the formula, with carets under the place. */
export function errorAt(text: string, { start, end }: Span, message: string): FormulaError {
  const stop = Math.min(end, start + 2 * CONTEXT);
  const oneLine = (part: string): string => part.replace(/[\s\p{Cc}]/gu, " ");
  const before = (start > CONTEXT ? "…" : "") + text.slice(Math.max(0, start - CONTEXT), start);
  const after = text.slice(stop, stop + CONTEXT) + (text.length > stop + CONTEXT ? "…" : "");
  const place = text.slice(start, stop);
  const width = (part: string): number => [...part.replace(/\p{M}/gu, "")].length;
  const carets = " ".repeat(width(before)) + "^".repeat(Math.max(1, width(place)));
  return new FormulaError(`${message}\n  ${oneLine(before + place + after)}\n  ${carets}`);
}

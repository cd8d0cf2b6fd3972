import { labelText } from "../common/columns";
import type { Node } from "./syntax";

const PLAIN_NAME = /^(?:\p{L}|\.(?!\d|$))[\p{L}\p{M}\p{Nd}._]*$/u;
const RESERVED = new Set("if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA".split(" "));
const UNSPACED = new Set(["^", "/", ":", "%%", "%/%"]);

const quoted = (text: string, mark: string): string =>
  mark + text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`) + mark;

/** A column's name as a formula spells it: in back-quotes where R would need them. */
export function spellName(name: string): string {
  return PLAIN_NAME.test(name) && !RESERVED.has(name) ? name : quoted(name, "`");
}

/** R prints the shorter of the plain and the scientific form, so 100000 is 1e+05. */
function spellNumber(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "Inf" : value < 0 ? "-Inf" : "NA";
  const scientific = value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  const plain = String(value);
  return plain.length <= scientific.length && !plain.includes("e") ? plain : scientific;
}

/** An expression as R prints it. It parses back to the same expression. `rename` changes the columns' names. */
export function deparse(node: Node, rename: (name: string) => string = (name) => name): string {
  const text = (child: Node): string => deparse(child, rename);
  switch (node.kind) {
    case "name":
      return spellName(rename(node.name));
    case "constant":
      if (typeof node.value === "string") return quoted(node.value, '"');
      return typeof node.value === "number" ? spellNumber(node.value) : labelText(node.value);
    case "dot":
      return ".";
    case "group":
      return `(${text(node.inner)})`;
    case "prefix":
      return node.symbol + text(node.operand);
    case "call":
      return `${node.name}(${node.operands.map(text).join(", ")})`;
    case "named":
      return `${spellName(node.name)} = ${text(node.value)}`;
    case "chain":
      return node.operators.reduce(
        (left, { symbol }, place) =>
          left + (UNSPACED.has(symbol) ? symbol : ` ${symbol} `) + text(node.operands[place + 1]),
        text(node.operands[0]),
      );
  }
}

import { worded } from "../common/message";
import { listOf, matchName, quote, suggestion } from "../common/wording";
import { unquotedColumn } from "./back-quotes";
import { advisingBackQuotes, checkVariable } from "./check";
import { deparse, spellName } from "./deparse";
import { parseExpression } from "./parse";
import { withValues, type Values } from "./values";
import { errorAt, nodesIn, type Node, type NodeOf } from "./syntax";

/** A checked expression whose names are matched to columns. It is plain data, for worker threads and model files. */
export interface Expression {
  /** The columns that it reads, in the table's spelling. */
  columns: string[];
  /** As R prints it, with the table's spelling of each column. */
  expression: string;
}

/**
 * Parses, checks and binds a user's expression. A column's name needs no back-quotes where it is the whole text.
 * Aggregates are refused, unless it will be evaluated on a whole table at once and the caller `takesAggregates`.
 */
export function bindExpression(
  given: string,
  columnNames: readonly string[],
  { values = {}, takesAggregates = false }: { values?: Values; takesAggregates?: boolean } = {},
): Expression {
  const text = matchName(given, columnNames) === undefined ? given : spellName(given);
  const root = advisingBackQuotes(text, (each) => {
    const node = withValues(each, parseExpression(each), values, columnNames);
    if (node.kind !== "constant" || typeof node.value !== "number") checkVariable(each, node, takesAggregates);
    return node;
  });
  return binder(text, columnNames)(root);
}

/** Matches the names in any part of this text to these columns, and refuses a name that is not among them. */
export function binder(
  text: string,
  columnNames: readonly string[],
  moreAdvice: (name: string) => string = () => "",
): (node: Node) => Expression {
  const matches = new Map(columnNames.map((name) => [name, name]));
  const composed = columnNames.map((name) => name.normalize());

  /** The column that a name means, or `undefined` for the constant pi. */
  function columnOf({ name, ...place }: NodeOf<"name">, isAlone: boolean): string | undefined {
    if (matches.has(name)) return matches.get(name);
    if (name === "pi" && !isAlone) return undefined;
    // An accent may be one character or two, and both look the same.
    const match = matchName(name.normalize(), composed);
    if (match !== undefined) return matches.set(name, columnNames[composed.indexOf(match)]).get(name);
    const alike = columnNames.filter((column) => column.toLowerCase() === name.toLowerCase());
    const whole = unquotedColumn(text, place.start, columnNames);
    const advice = alike.length
      ? `It could be any of ${listOf(alike)}.`
      : whole
        ? `Write ${spellName(whole)}, with the back-quotes.`
        : suggestion(name, columnNames) + moreAdvice(name);
    throw errorAt(
      text,
      place,
      worded({ code: "no-such-column", text: `no column ${quote(name)} in the table. ${advice}` }),
    );
  }

  return (node) => {
    const names = nodesIn(node).filter((each): each is NodeOf<"name"> => each.kind === "name");
    const isAlone = names.every(({ name }) => name === "pi");
    const columns = new Map(names.map((each) => [each.name, columnOf(each, isAlone)]));
    return {
      columns: [...new Set(columns.values())].flatMap((column) => column ?? []),
      expression: deparse(node, (name) => columns.get(name) ?? name),
    };
  };
}

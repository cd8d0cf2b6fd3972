import { quote } from "../common/wording";
import { binder, type Expression } from "../expression/bind";
import { deparse } from "../expression/deparse";
import { errorAt, type Node, type Span } from "../expression/syntax";
import { expandTerms } from "./expand";
import { forEachMember } from "./groups";
import { parseSides } from "./sides";

/** A response or predictor that gives one column: a name, or a function of names. */
export interface Variable extends Expression {
  /** As R prints it. */
  label: string;
  /** What a result calls it: the label, but `x` for `factor(x)` and for a back-quoted `x`. */
  name: string;
}

/** One variable, or the interaction of several. */
export interface Term {
  label: string;
  /** Positions in the formula's `variables`. */
  variables: number[];
}

/** A formula as it applies to one table. */
export interface ResolvedFormula {
  responses: Variable[];
  /** The variables that the terms use. */
  variables: Variable[];
  terms: Term[];
  intercept: boolean;
}

/** A study resolves each of its formulas in every fold. */
const resolved = new WeakMap<object, { columnNames: readonly string[]; result: ResolvedFormula }>();

/**
 * Expands a formula over a table's columns, and refuses names that are not among them. `~ .` does not use the column
 * `spared`. Nothing may change the result.
 */
export function resolveFormula(
  formula: { readonly text: string },
  columnNames: readonly string[],
  spared?: string,
): ResolvedFormula {
  if (spared !== undefined) return resolveText(formula.text, columnNames, spared);
  const last = resolved.get(formula);
  if (last?.columnNames.length === columnNames.length && last.columnNames.every((name, i) => name === columnNames[i]))
    return last.result;
  const result = resolveText(formula.text, columnNames);
  resolved.set(formula, { columnNames: [...columnNames], result });
  return result;
}

function resolveText(text: string, columnNames: readonly string[], spared?: string): ResolvedFormula {
  const sides = parseSides(text);
  const bind = binder(text, columnNames);
  const toVariable = (node: Node): Variable => {
    const label = deparse(node);
    const named = node.kind === "call" && node.name === "factor" ? node.operands[0] : node;
    return { label, name: named.kind === "name" ? named.name : label, ...bind(node) };
  };

  const responseNodes = sides.responses.flatMap((node) => forEachMember(text, node, columnNames));
  const responses = responseNodes.map(toVariable);
  const seen = new Set<string>();
  responses.forEach(({ name, expression }, place) => {
    if (seen.has(name) || seen.has(`=${expression}`))
      throw errorAt(text, responseNodes[place], `the response ${quote(name)} is given twice.`);
    seen.add(name).add(`=${expression}`);
  });
  const responseColumns = new Set(responses.flatMap(({ columns }) => columns));

  // Responses are numbered too, as R orders the variables of an interaction by their first mention.
  const mentioned = new Map(responses.map(({ expression }, number) => [expression, number]));
  const all = [...responses];
  const places: Span[] = [];
  const numberOf = (node: Node): number => {
    const variable = toVariable(node);
    if (!mentioned.has(variable.expression)) mentioned.set(variable.expression, all.push(variable) - 1);
    const number = mentioned.get(variable.expression)!;
    places[number] ??= node;
    return number;
  };
  let dot: number[] | undefined;
  const others = columnNames.filter((name) => name !== "" && name !== spared && !responseColumns.has(name));
  const { terms, intercept } = expandTerms(text, sides.right, (node) =>
    node.kind === "dot"
      ? (dot ??= others.map((name) => numberOf({ ...node, kind: "name", name })))
      : forEachMember(text, node, columnNames).map(numberOf),
  );

  const used = [...new Set(terms.flat())].sort((a, b) => a - b);
  if (used[0] < responses.length)
    throw errorAt(
      text,
      places[used[0]],
      `${quote(all[used[0]].name)} is a response, so it cannot also be a predictor.`,
    );
  const positions = new Map(used.map((number, position) => [number, position]));
  return {
    responses,
    variables: used.map((number) => all[number]),
    terms: terms.map((term) => ({
      label: term.map((number) => all[number].label).join(":"),
      variables: term.map((number) => positions.get(number)!),
    })),
    intercept,
  };
}

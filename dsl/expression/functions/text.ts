import { labelText, type Column } from "../../common/columns";
import { recode } from "../arithmetic";
import { setting, type Call, type Evaluator, type ExpressionFunction, type Functions } from "../evaluator";
import { asText, categoriesOf, LOGICAL, relabelled } from "../labels";
import type { Node } from "../syntax";

function oneText(node: Node, evaluator: Evaluator): string {
  const list = evaluator.list(node);
  return list.length === 1 ? labelText(list[0]) : evaluator.fail(node, "this must be one piece of text, in quotes.");
}

const changing = (
  parameters: string[],
  change: (call: Call, evaluator: Evaluator) => (text: string) => string,
): ExpressionFunction => ({
  parameters,
  apply(call, evaluator) {
    const changeText = change(call, evaluator);
    return relabelled(asText(evaluator.column(call.given.x, true)), (label) => changeText(String(label)) || null);
  },
});

const testing = (parameters: string[], method: "startsWith" | "endsWith" | "includes"): ExpressionFunction => ({
  parameters,
  apply({ given }, evaluator) {
    const { values, levels } = asText(evaluator.column(given.x, true));
    const pattern = oneText(given.pattern, evaluator);
    if (method === "includes" && /[\\^$.*+?()[\]{}|]/.test(pattern))
      evaluator.fail(given.pattern, "regular expressions are not supported. Use startsWith(), endsWith(), %in% or |.");
    return {
      values: recode(
        values,
        levels.map((level) => Number(String(level)[method](pattern))),
      ),
      levels: LOGICAL,
    };
  },
});

function paste(nodes: Node[], separator: string, evaluator: Evaluator): Column {
  const parts = nodes.map((node) => asText(evaluator.column(node, true)));
  const length = parts.find(({ values }) => values.length !== 1)?.values.length ?? 1;
  const textAt = (row: number): string =>
    parts.map(({ values, levels }) => levels[values[values.length === 1 ? 0 : row]] ?? "NA").join(separator);
  return categoriesOf(Array.from({ length }, (_, row) => textAt(row)));
}

export const TEXT: Functions = {
  "as.character": changing(["x"], () => (text) => text),
  tolower: changing(["x"], () => (text) => text.toLowerCase()),
  toupper: changing(["x"], () => (text) => text.toUpperCase()),
  trimws: changing(["x"], () => (text) => text.trim()),
  substr: changing(["x", "start", "stop"], ({ given }, evaluator) => {
    const [start, stop] = [given.start, given.stop].map((node) => Math.max(0, setting(node, evaluator, 0)));
    return (text) => [...text].slice(Math.max(0, start - 1), stop).join("");
  }),
  startsWith: testing(["x", "pattern"], "startsWith"),
  endsWith: testing(["x", "pattern"], "endsWith"),
  grepl: testing(["pattern", "x"], "includes"),
  paste: {
    parameters: ["...", "sep?"],
    apply: ({ given, rest }, evaluator) => paste(rest, given.sep ? oneText(given.sep, evaluator) : " ", evaluator),
  },
  paste0: { parameters: ["..."], apply: ({ rest }, evaluator) => paste(rest, "", evaluator) },
};

// dplyr's `across(columns, functions)`, which stands for one definition for each column and function.
import { errorAt, mapNodes, type Node, type NodeOf } from "../../expression/syntax";
import type { Item, Scope } from "./scope";
import { chosen } from "./select";

const EXAMPLE = "across(c(dbh, height), mean, na.rm = TRUE), or across(dbh:height, ~ .x * 2)";

/** A function's name, or `~ .x * 2`, applied to a column. */
function applied(text: string, action: Node, name: string, more: Node[]): Node {
  const { start, end } = action;
  if (action.kind === "name")
    return { kind: "call", name: action.name, operands: [{ kind: "name", name, start, end }, ...more], start, end };
  if (action.kind !== "prefix" || action.symbol !== "~" || more.length)
    throw errorAt(text, action, `give a function's name, or a ~ and an expression of .x, as in ${EXAMPLE}.`);
  return mapNodes(action.operand, (node) =>
    node.kind === "dot" || (node.kind === "name" && node.name === ".x") ? { ...node, kind: "name", name } : undefined,
  );
}

export function across(text: string, call: NodeOf<"call">, scope: Scope): Required<Item>[] {
  const rest = [...call.operands];
  const take = (name: string, byPosition = true): Node | undefined => {
    let at = rest.findIndex((node) => node.kind === "named" && node.name === name);
    if (at < 0 && byPosition) at = rest.findIndex((node) => node.kind !== "named");
    const [node] = at < 0 ? [] : rest.splice(at, 1);
    return node?.kind === "named" ? node.value : node;
  };
  const [columns, functions, naming] = [take(".cols"), take(".fns"), take(".names", false)];
  if (!columns || !functions) throw errorAt(text, call, `across() needs columns and a function, as in ${EXAMPLE}.`);
  if (naming && naming.kind !== "constant") throw errorAt(text, naming, "give text, as in '{.col}_{.fn}'.");
  const isList = functions.kind === "call" && ["list", "c"].includes(functions.name);
  const pattern = String(naming?.value ?? (isList ? "{.col}_{.fn}" : "{.col}"));
  const names = chosen([{ text, node: columns }], scope).filter((name) => !scope.keys.includes(name));
  if (!names.length) throw errorAt(text, columns, "this chooses no column, apart from those that make the groups.");
  const items = names.flatMap((column) =>
    (isList ? functions.operands : [functions]).map((action, at) => ({
      text,
      name: pattern.replace(/\{\.?(col|fn)\}/g, (_, part) =>
        part === "col" ? column : action.kind === "named" || action.kind === "name" ? action.name : String(at + 1),
      ),
      node: applied(text, action.kind === "named" ? action.value : action, column, rest),
    })),
  );
  if (new Set(items.map(({ name }) => name)).size < items.length)
    throw errorAt(text, naming ?? functions, "this gives two columns the same name.");
  return items;
}

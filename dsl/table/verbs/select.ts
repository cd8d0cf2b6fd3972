import { OptionError } from "../../common/errors";
import { warn } from "../../common/warn";
import { listOf, quote, suggestion } from "../../common/wording";
import { spellName } from "../../expression/deparse";
import { errorAt, type Node } from "../../expression/syntax";
import { isLogical } from "../../expression/labels";
import { membersOf } from "../../formula/groups";
import type { FrameData } from "../held-columns";
import { isOptions, Scope } from "./scope";

const PATTERNS: Record<string, "startsWith" | "endsWith" | "includes"> = {
  starts_with: "startsWith",
  ends_with: "endsWith",
  contains: "includes",
};

const HELPERS = [...Object.keys(PATTERNS), "everything", "where", "c"];

/** The columns that a list of choices comes to. One with a minus takes columns away: from all, if it comes first. */
export function chosen(items: readonly { text: string; node: Node }[], scope: Scope): string[] {
  let names: string[] = [];
  for (const [at, { text, node }] of items.entries()) {
    if (node.kind === "prefix" && node.symbol === "-") {
      const dropped = namesIn(text, node.operand, scope);
      names = (at ? names : scope.names).filter((name) => !dropped.includes(name));
    } else names.push(...namesIn(text, node, scope));
  }
  return [...new Set(names)];
}

function namesIn(text: string, node: Node, scope: Scope): string[] {
  const { names } = scope;
  if (node.kind === "group") return chosen([{ text, node: node.inner }], scope);
  if (node.kind === "constant" && typeof node.value === "string") return [scope.nameOf(node.value)];
  if (node.kind === "name") {
    const members = node.name.endsWith(".*") ? membersOf(node.name.slice(0, -2), names) : [];
    return members.length ? members : [scope.nameOf(node.name)];
  }
  if (node.kind === "prefix" && node.symbol === "!") {
    const dropped = namesIn(text, node.operand, scope);
    return names.filter((name) => !dropped.includes(name));
  }
  if (node.kind === "chain" && node.operators[0].symbol === ":" && node.operands.every(({ kind }) => kind === "name")) {
    const [from, to] = node.operands.map((end) => names.indexOf(namesIn(text, end, scope)[0]));
    return from <= to ? names.slice(from, to + 1) : names.slice(to, from + 1).reverse();
  }
  if (node.kind !== "call")
    throw errorAt(
      text,
      node,
      `choose columns by name, as in "a", "-a", "a:c" or "starts_with('a')". To compute one, use mutate.`,
    );
  const [first] = node.operands;
  if (node.name === "everything") return names;
  if (node.name === "c")
    return chosen(
      node.operands.map((operand) => ({ text, node: operand })),
      scope,
    );
  if (node.name === "where") {
    if (first?.kind !== "name" || !["is.numeric", "is.character", "is.logical"].includes(first.name))
      throw errorAt(text, node, "where() takes is.numeric, is.character or is.logical.");
    const typeOf = (name: string): string =>
      !scope.column(name).levels ? "numeric" : isLogical(scope.column(name)) ? "logical" : "character";
    return names.filter((name) => `is.${typeOf(name)}` === first.name);
  }
  if (!HELPERS.includes(node.name))
    throw errorAt(text, node, `${quote(node.name)} does not choose columns. ${suggestion(node.name, HELPERS)}`);
  if (first?.kind !== "constant" || node.operands.length > 1)
    throw errorAt(text, node, `give one piece of text, as in ${node.name}('ba').`);
  return names.filter((name) => name.toLowerCase()[PATTERNS[node.name]](String(first.value).toLowerCase()));
}

/** The names of the columns that a user's choices come to. */
export function selection(given: unknown, scope: Scope): string[] {
  return chosen(scope.items(given, `"height"`), scope);
}

/** A table's columns of these names, some under new names. */
function withColumns(data: FrameData, names: readonly string[], newNames: ReadonlyMap<string, string>): FrameData {
  const renamed = (name: string): string => newNames.get(name) ?? name;
  const columns = names.map((name) => data.columns[data.names.indexOf(name)]);
  return { ...data, names: names.map(renamed), columns, groups: data.groups?.map(renamed) };
}

/** `{ new: "old" }` as `"new = old"` would be parsed. */
const renamings = (object: Record<string, unknown>, scope: Scope): { text: string; node: Node; name?: string }[] =>
  Object.entries(object).map(([name, old]) => ({ ...scope.items(scope.nameOf(old), `"height"`)[0], name }));

function itemsOf(args: unknown[], scope: Scope): [{ text: string; node: Node }[], Map<string, string>] {
  const items = args.flatMap((each) => (isOptions(each) ? renamings(each, scope) : scope.items(each, `"height"`)));
  const named = items.filter(({ name }) => name !== undefined);
  return [items, new Map(named.map(({ text, node, name }) => [namesIn(text, node, scope)[0], name!]))];
}

export function select(data: FrameData, args: unknown[]): FrameData {
  const scope = new Scope("select", data);
  const [items, newNames] = itemsOf(args, scope);
  const names = chosen(items, scope);
  if (!names.length) throw new OptionError(`select chose no column. The table has ${listOf(data.names, 20)}.`);
  return withColumns(data, [...scope.keys.filter((key) => !names.includes(key)), ...names], newNames);
}

/**
 * An object is `{ old: "new" }`, as in Danfo and for rasters, and text is dplyr's `"new = old"`. An object is never
 * read the other way round, as a cell that is run twice would then change the name back.
 */
export function rename(data: FrameData, args: unknown[]): FrameData {
  const scope = new Scope("rename", data);
  const [first] = args;
  if (isOptions(first)) {
    const entries = Object.entries(first).map(([old, name]) => [old, String(name)] as const);
    if (entries.every(([old, name]) => !data.names.includes(old) && data.names.includes(name))) {
      const meant = entries.map(([old, name]) => quote(`${spellName(old)} = ${spellName(name)}`));
      warn(
        `rename changed nothing, as the table has no column ${listOf(entries.map(([old]) => old))}. In braces the old ` +
          `name comes first. If you meant the reverse, write rename(${meant.join(", ")}).`,
      );
      return data;
    }
    return withColumns(data, data.names, new Map(entries.map(([old, name]) => [scope.nameOf(old), name])));
  }
  const [items, newNames] = itemsOf(args, scope);
  if (!items.length || newNames.size < items.length)
    throw new OptionError(`rename takes new names with their columns, as in rename("height = HT").`);
  return withColumns(data, data.names, newNames);
}

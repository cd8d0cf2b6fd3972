import { OptionError } from "../../common/errors";
import { groupsOf, sortedRows } from "../../expression/groups";
import { errorAt, type Node } from "../../expression/syntax";
import type { FrameData } from "../held-columns";
import { Scope, splitOptions, takeRows, type Result } from "./scope";

export function arrange(data: FrameData, args: unknown[]): Result {
  const [given, values] = splitOptions(args);
  if (args.length === 2 && /^desc(ending)?$/i.test(String(args[1])) && !data.names.includes(String(args[1])))
    throw new OptionError(`arrange: to sort from the largest down, write arrange("desc(${String(args[0])})").`);
  const scope = new Scope("arrange", { ...data, groups: [] }, values);
  const keys = scope.items(given, `"desc(height)"`).map((item) => {
    const { text, node } = item;
    if (item.name !== undefined) throw errorAt(text, node, "to sort from the largest down, write desc(height).");
    const isNegated = node.kind === "prefix" && node.symbol === "-";
    const key: Node = isNegated ? { ...node, kind: "call", name: "desc", operands: [node.operand] } : node;
    if (!scope.bind({ text, node: key }).columns.length) throw errorAt(text, node, "this is not a column.");
    return scope.compute({ text, node: key }).values;
  });
  if (!keys.length || Object.keys(values).some((name) => /^(asc|desc|decreas|reverse)/.test(name)))
    throw new OptionError(`arrange takes the columns to sort by, as in arrange("species", "desc(height)").`);
  scope.refuseUnusedValues([]);
  return takeRows(data, sortedRows(groupsOf(keys, data.rowCount)).rows);
}

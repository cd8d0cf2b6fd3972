import { matchName } from "../common/wording";
import { errorAt, nodesIn, type Node, type NodeOf } from "../expression/syntax";

/** The columns of a group: `ba.19` and `ba.108` are those of `ba`. Its name may differ in letter case, as a column's may. */
export function membersOf(group: string, columnNames: readonly string[]): string[] {
  const prefixOf = (name: string): string => name.slice(0, group.length + 1);
  const candidates = columnNames.filter((name) => name.length > group.length + 1);
  const prefix = matchName(`${group}.`, [...new Set(candidates.map(prefixOf))]);
  return candidates.filter((name) => prefixOf(name) === prefix);
}

/** A variable as it is or, if it names a group as `sqrt(ba.*)` does, once for each of the group's columns. */
export function forEachMember(text: string, variable: Node, columnNames: readonly string[]): Node[] {
  const isGroup = (node: Node): node is NodeOf<"name"> =>
    node.kind === "name" && node.name.endsWith(".*") && !columnNames.includes(node.name);
  const [first, ...others] = nodesIn(variable).filter(isGroup);
  if (!first) return [variable];
  const other = others.find(({ name }) => name !== first.name);
  if (other) throw errorAt(text, other, "one term can use only one group of columns.");
  const members = membersOf(first.name.slice(0, -2), columnNames);
  if (!members.length)
    throw errorAt(text, first, `no column in the table has a name that starts with "${first.name.slice(0, -1)}".`);
  return members.map((member) => {
    const copy = structuredClone(variable);
    for (const node of nodesIn(copy).filter(isGroup)) node.name = member;
    return copy;
  });
}

import { checkOptions, is } from "../../common/options";
import { firstRows } from "../../expression/groups";
import type { FrameData } from "../held-columns";
import { Scope, splitOptions, takeRows, type Result } from "./scope";

export function distinct(data: FrameData, args: unknown[]): Result {
  const [given, options] = splitOptions(args);
  checkOptions("distinct", options, { keepAll: is.boolean });
  const scope = new Scope("distinct", data);
  const named = scope.keyColumns(given);
  const keys = named.length ? [...scope.keys.filter((key) => !named.includes(key)), ...named] : scope.names;
  const names = options.keepAll ? scope.names : keys;
  const kept = { ...data, names, columns: names.map((name) => scope.columns.get(name)!) };
  return takeRows(kept, firstRows(scope.groupsBy(keys)).sort());
}

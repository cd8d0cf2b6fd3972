import type { Column } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { quote } from "../../common/wording";
import { repeated } from "../../expression/groups";
import type { FrameData } from "../held-columns";
import { definitionsIn, splitDefinitions } from "./definitions";
import { Scope } from "./scope";

export function mutate(data: FrameData, args: unknown[]): FrameData {
  const [given, { by, ...values }] = splitDefinitions(args);
  const scope = new Scope("mutate", data, values).groupBy(by);
  const computedKeys = new Set(scope.keys.filter((key) => !data.names.includes(key)));
  // The groups are those of the keys as they came, even if a key is then replaced.
  if (scope.keys.length) void scope.groups;
  const computed: [string, Column][] = [];
  for (const { name, item, value, isWithNext } of definitionsIn(given, scope, `{ ba: "0.005454 * dbh^2" }`)) {
    computedKeys.delete(name);
    if (item) {
      computed.push([name, scope.compute(item)]);
      if (!isWithNext) for (const entry of computed.splice(0)) scope.columns.set(...entry);
    } else if (value === null) scope.columns.delete(scope.nameOf(name));
    else if (typeof value === "number" || typeof value === "boolean") {
      const one =
        typeof value === "number"
          ? { values: Float64Array.of(value) }
          : { values: Float64Array.of(0), levels: [value] };
      scope.columns.set(name, repeated(one, scope.rowCount));
    } else {
      const column = scope.given(value, quote(name));
      if (!column)
        throw new OptionError(
          `mutate: ${quote(name)} must be an expression as text, or a list of values, not ${quote(value)}.`,
        );
      scope.columns.set(name, column);
    }
  }
  scope.refuseUnusedValues(["by"]);
  for (const key of computedKeys) scope.columns.delete(key);
  return scope.data;
}

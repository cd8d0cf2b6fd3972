// The first arguments of `mutate` and `summarise`: `{ ba: "BA * TPA" }`, or R's `"ba = BA * TPA"`.
import { OptionError } from "../../common/errors";
import { quote } from "../../common/wording";
import { deparse } from "../../expression/deparse";
import { errorAt } from "../../expression/syntax";
import { across } from "./across";
import { isOptions, splitOptions, type Item, type Scope } from "./scope";

export function splitDefinitions(args: readonly unknown[]): [unknown[], Record<string, unknown>] {
  return args.length === 1 ? [[...args], {}] : splitOptions(args);
}

/** Each new column's name, with its expression or else the value that was given. Each is parsed when its turn comes.
 * The columns of one `across` are made together, so all but the last have `isWithNext`. */
export function* definitionsIn(
  given: readonly unknown[],
  scope: Scope,
  example: string,
): Generator<{ name: string; item?: Item; value?: unknown; isWithNext?: boolean }> {
  if (!given.length) throw new OptionError(`${scope.verb} needs names with their expressions, as in ${example}.`);
  for (const each of given) {
    if (!isOptions(each)) {
      for (const item of scope.items(each, `${example} (or that object)`)) {
        if (item.name === undefined && item.node.kind === "call" && item.node.name === "across") {
          const items = across(item.text, item.node, scope);
          yield* items.map((each) => ({ name: each.name, item: each, isWithNext: each !== items.at(-1) }));
          continue;
        }
        if (item.name === undefined && item.node.kind === "name")
          throw errorAt(
            item.text,
            item.node,
            `this only names a column. Write ${scope.verb}(${example}), and to group by it add { by: ${quote(item.node.name)} }.`,
          );
        yield { name: item.name ?? deparse(item.node), item };
      }
      continue;
    }
    for (const [name, value] of Object.entries(each)) {
      const isGrouping =
        name === ".by" || (name === "by" && [value].flat().every((key) => scope.names.includes(key as string)));
      if (isGrouping)
        throw new OptionError(
          `${scope.verb}: by goes in a second object, as in ${scope.verb}(${example}, { by: ${JSON.stringify(value)} }).`,
        );
      if (typeof value !== "string") {
        yield { name, value };
        continue;
      }
      const [item, other] = scope.items(value, example);
      if (other) throw errorAt(value, other.node, `${quote(name)} takes one expression.`);
      if (item.name !== undefined)
        throw errorAt(value, item.node, `to compare ${item.name} with this, write == in place of =.`);
      yield { name, item };
    }
  }
}

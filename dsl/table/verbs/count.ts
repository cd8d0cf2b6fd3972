import { asList, checkOptions, is, type Rules } from "../../common/options";
import { spellName } from "../../expression/deparse";
import type { FrameData } from "../held-columns";
import { arrange } from "./arrange";
import { Scope, splitOptions } from "./scope";
import { summarise } from "./summarise";

/** How `count` counts. */
export interface CountOptions {
  /** More columns to count by. */
  by?: string | readonly string[];
  /** A column or expression to sum in place of counting rows, skipping missing values. Default: none. */
  wt?: string;
  /** Whether the largest counts come first. Default `false`. */
  sort?: boolean;
  /** The name of the column of counts. Default `"n"`. */
  name?: string;
}

export const countRules: Rules<CountOptions> = {
  by: is.oneOrList(is.text),
  wt: is.text,
  sort: is.boolean,
  name: is.text,
};

export function count(data: FrameData, args: unknown[]): FrameData {
  const [given, options] = splitOptions(args) as [unknown[], CountOptions];
  checkOptions("count", options, countRules);
  const scope = new Scope("count", data);
  const keys = [...new Set([...scope.keys, ...scope.keyColumns([...asList(options.by ?? []), ...given])])];
  let name = options.name ?? "n";
  while (options.name === undefined && keys.includes(name)) name += "n";
  const [weight] = options.wt ? scope.keyColumns(options.wt) : [];
  const total = weight === undefined ? "n()" : `sum(${spellName(weight)}, na.rm = TRUE)`;
  const counts = summarise({ ...scope.data, groups: keys }, [{ [name]: total }]);
  const sorted = options.sort ? arrange(counts, [`desc(${spellName(name)})`]) : counts;
  return { ...sorted, ids: undefined, groups: data.groups };
}

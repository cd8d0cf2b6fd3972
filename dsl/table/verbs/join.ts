import { checkOptions, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { counted } from "../../common/wording";
import { groupsOf, groupStarts, sortedRows, valuesAt } from "../../expression/groups";
import { takeCells, type FrameData } from "../held-columns";
import { checkTableSize } from "../limits";
import { joinKeys, type JoinKeys } from "./join-keys";
import { isOptions, takeRows, type Result } from "./scope";

/** How two tables are joined. */
export interface JoinOptions {
  /** The keys: `"plotID"`, a list, or `{ PLT_CN: "CN" }` where the names differ. Default: all the columns that both have. */
  by?: JoinKeys;
  /** The endings of other columns that both tables have. Default `[".x", ".y"]`. */
  suffix?: readonly [string, string];
  /** Says that keys are meant to repeat in both tables, which otherwise gives a warning. */
  relationship?: "many-to-many";
}

export type JoinKind = "left" | "right" | "inner" | "full" | "semi" | "anti";

const rules: Rules<JoinOptions> = {
  by: is.either(is.oneOrList(is.text), is.object),
  suffix: is.rule(
    "two different endings",
    (value) => Array.isArray(value) && value.length === 2 && value[0] !== value[1],
  ),
  relationship: is.oneOf(["many-to-many"]),
};

/** An object is the keys themselves, unless it has one of our options. */
function optionsOf(given: JoinKeys | JoinOptions | undefined): JoinOptions {
  const hasOption =
    isOptions(given) && Object.keys(given).some((name) => Object.hasOwn(rules, name) || /^(on|left_?on)$/i.test(name));
  return hasOption ? (given as JoinOptions) : { by: given as JoinKeys };
}

export function join(left: FrameData, right: FrameData, kind: JoinKind, given?: JoinKeys | JoinOptions): Result {
  const verb = `${kind}Join`;
  const options = optionsOf(given);
  checkOptions(verb, options, rules);
  const keys = joinKeys(verb, options.by, [left, right]);
  const { of, count } = groupsOf(
    keys.map(({ column }) => column.values),
    left.rowCount + right.rowCount,
  );
  const [ours, theirs] = [of.subarray(0, left.rowCount), of.subarray(left.rowCount)];
  const [ourCount, theirCount] = [ours, theirs].map((side) => {
    const starts = groupStarts({ of: side, count });
    return (key: number): number => starts[key + 1] - starts[key];
  });
  if (kind === "semi" || kind === "anti")
    return takeRows(
      left,
      ours.map((_, row) => row).filter((row) => theirCount(ours[row]) > 0 === (kind === "semi")),
    );

  const least = kind === "left" || kind === "full" ? 1 : 0;
  const keepsTheirs = kind === "right" || kind === "full";
  const unmatched = theirs.map((_, row) => row).filter((row) => keepsTheirs && !ourCount(theirs[row]));
  const rowCount = ours.reduce((total, key) => total + Math.max(least, theirCount(key)), unmatched.length);
  checkTableSize(`${verb}: the result`, rowCount, left.names.length + right.names.length - keys.length);
  if (!options.relationship && ours.some((key) => ourCount(key) > 1 && theirCount(key) > 1))
    warn(
      `${verb}: some keys repeat in both tables, so ${counted(left.rowCount, "row")} became ${rowCount.toLocaleString("en")}. ` +
        `Add a key, or give { relationship: "many-to-many" } if that is meant.`,
    );
  if (left.rowCount && right.rowCount && kind !== "full" && !ours.some(theirCount))
    warn(
      `${verb}: no row of one table matches a row of the other, by ${keys.map(({ names }) => names[0] ?? "index").join(", ")}.`,
    );

  const [leftRows, rightRows] = [new Int32Array(rowCount).fill(-1), new Int32Array(rowCount).fill(-1)];
  const { rowsOf } = sortedRows({ of: theirs, count });
  let at = 0;
  ours.forEach((key, row) => {
    if (!theirCount(key) && least) leftRows[at++] = row;
    for (const match of rowsOf(key)) {
      leftRows[at] = row;
      rightRows[at++] = match;
    }
  });
  rightRows.set(unmatched, at);

  const result = takeRows(left, leftRows, !unmatched.length && !ours.some((key) => theirCount(key) > 1));
  const keyRows = leftRows.map((row, position) => (row < 0 ? left.rowCount + rightRows[position] : row));
  const columns = result.columns.map((column, position) => {
    const key = keys.find(({ names }) => names[0] === left.names[position]);
    return key && unmatched.length ? valuesAt(key.column, keyRows) : column;
  });
  // Where the first table's key is its row IDs, the second's key is the only column that can hold it.
  const added = right.names.filter(
    (name) => !keys.some(({ names }) => names[1] === name && (names[0] !== undefined || result.ids)),
  );
  const { suffix = [".x", ".y"] } = options;
  const isKey = (name: string): boolean => keys.some(({ names }) => names[0] === name);
  const taken = new Set([...left.names, ...added]);
  const suffixed = (name: string, side: number): string => {
    let longer = name + suffix[side];
    while (suffix[side] && taken.has(longer)) longer += suffix[side];
    return longer;
  };
  return {
    ...result,
    names: [
      ...left.names.map((name) => (added.includes(name) && !isKey(name) ? suffixed(name, 0) : name)),
      ...added.map((name) => (left.names.includes(name) ? suffixed(name, 1) : name)),
    ],
    columns: [
      ...columns,
      ...added.map((name) => {
        const key = keys.find(({ names }) => names[1] === name);
        return key ? valuesAt(key.column, keyRows) : takeCells(right.columns[right.names.indexOf(name)], rightRows);
      }),
    ],
  };
}

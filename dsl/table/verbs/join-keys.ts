// Which columns a join matches, and their values as one type.
import { range, type Column } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { asList } from "../../common/options";
import { matchName, nearestName, quote, suggestion } from "../../common/wording";
import { recode } from "../../expression/arithmetic";
import { numberIn, ofOneType } from "../../expression/labels";
import { asColumn, type FrameData } from "../held-columns";
import { TABLE_LIMITS } from "../limits";
import { isLongCode } from "../spelling";
import { isOptions } from "./scope";

/** A join's keys: names that both tables have, `"ours == theirs"`, or `{ ours: "theirs" }`. `"index"` is the row IDs. */
export type JoinKeys = string | readonly string[] | Readonly<Record<string, string>>;

export interface Key {
  /** In each table. Its row IDs have none. */
  names: (string | undefined)[];
  /** The first table's values, and then the second's. */
  column: Column;
}

function pairsOf(verb: string, by: JoinKeys | undefined, tables: FrameData[]): string[][] {
  const same = (name: string): string[] =>
    tables.some(({ names }) => names.includes(name)) || !name.includes("=") ? [name, name] : name.split(/\s*==?\s*/);
  const pairs =
    by === undefined
      ? tables[0].names.filter((name) => tables[1].names.includes(name)).map(same)
      : isOptions(by)
        ? Object.entries(by)
        : asList(by as string).map((name) => same(String(name)));
  if (pairs.length && pairs.every((pair) => pair.length === 2 && typeof pair[1] === "string")) return pairs;
  const reason = by === undefined ? "the tables share no column. " : "";
  throw new OptionError(`${verb}: ${reason}Name the keys, as in { by: "plotID" } or { by: { PLT_CN: "CN" } }.`);
}

function keyOf(
  verb: string,
  pair: string[],
  side: number,
  { names, columns, ids, rowCount }: FrameData,
): [string | undefined, Column] {
  const name = matchName(pair[side], names);
  if (name !== undefined) return [name, asColumn(columns[names.indexOf(name)])];
  // A column that was read as `id` has become the row IDs. Small numbers may be mere positions, so must be asked for.
  const [id = 0] = ids ?? [];
  const isIdColumn = (typeof id === "string" || id > TABLE_LIMITS.rows) && !nearestName(pair[side], names);
  if (pair[side] === "index" || isIdColumn)
    return [undefined, asColumn(ids ? Array.from<string | number>(ids) : range(rowCount))];
  const withIndex = side ? `{ ${pair[0]}: "index" }` : `{ index: ${quote(pair[1])} }`;
  throw new DataError(
    `${verb}: the ${side ? "second" : "first"} table has no column ${quote(pair[side])}. ${suggestion(pair[side], names)} ` +
      `For keys with different names, write { by: { first: "second" } }; for its row IDs, { by: ${withIndex} }.`,
  );
}

export function joinKeys(verb: string, by: JoinKeys | undefined, tables: FrameData[]): Key[] {
  return pairsOf(verb, by, tables).map((pair) => {
    const found = tables.map((table, side) => keyOf(verb, pair, side, table));
    if (found.every(([name]) => name === undefined) && !pair.includes("index"))
      throw new DataError(
        `${verb}: neither table has a column ${quote(pair[0])}. To match their row IDs, write { by: "index" }.`,
      );
    const hasNumbers = found.some(([, { values, levels }]) => !levels && !values.every(Number.isNaN));
    const [a, b] = ofOneType(
      found.map(([, { values, levels }], side) => {
        if (!levels || !hasNumbers) return { values, levels };
        const word = levels.find((level) => Number.isNaN(numberIn(level)) || isLongCode(String(level)));
        if (word === undefined) return { values: recode(values, levels.map(numberIn)) };
        throw new DataError(
          `${verb}: ${quote(pair[side])} holds text, such as ${quote(word)}, but the other table's ${quote(pair[1 - side])} holds numbers. ` +
            `If they are the same key, convert the numbers with as.character() in mutate.`,
        );
      }),
    );
    const values = new Float64Array(a.values.length + b.values.length);
    values.set(a.values);
    values.set(b.values, a.values.length);
    return { names: found.map(([name]) => name), column: { values, levels: a.levels } };
  });
}

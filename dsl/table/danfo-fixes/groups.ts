// groupby. Danfo's joins the parts of a key with hyphens, and takes blanks for values.
import { DataFrame } from "#danfo";
import { isMissing } from "../../common/columns";
import { descriptionText } from "../../common/description-text";
import { DataError, OptionError } from "../../common/errors";
import { counted, listOf, quote } from "../../common/wording";
import { median } from "../../numeric/statistics";
import { frameBlock } from "../describe-frame";
import { running } from "./arithmetic";
import { groupRows, identityOf } from "./keys";
import { framePrototype, mend, newFrame, positionOf } from "./parts";

/** Each group's columns, by its label. */
type Groups = Record<string, Record<string, unknown[]>>;

/** The fields of Danfo's Groupby. */
interface Grouped {
  data: unknown[][];
  columnName: string[];
  keyCol: string[];
  colIndex: number[];
  colDict: Groups;
  keyToValue: Record<string, unknown[]>;
  colKeyDict(groups: Groups): string[];
  toDataFrame(groups: Groups): DataFrame;
}

// The class is not exported.
const prototype = Object.getPrototypeOf(new DataFrame([[0]]).groupby(["0"]));

mend(framePrototype, "groupby", (frame: DataFrame, groupby, names: string[]) => {
  names.forEach((name) => positionOf(frame, name, "groupby: the table"));
  return groupby(names);
});

mend(prototype, "group", (grouped: Grouped) => {
  for (const { label, key, rows } of groupRows(grouped.data, grouped.colIndex).values()) {
    grouped.keyToValue[label] = key;
    grouped.colDict[label] = Object.fromEntries(
      grouped.columnName.map((name, at) => [name, rows.map((row) => row[at])]),
    );
  }
  return grouped;
});

// Danfo's order, which brings labels that start alike together, without failing on one such as "constructor".
mend(prototype, "colKeyDict", (_: Grouped, __, groups: Groups) => {
  const byStart: Record<string, string[]> = Object.create(null);
  for (const label of Object.keys(groups)) (byStart[label.split("-")[0]] ??= []).push(label);
  return Object.values(byStart).flat();
});

mend(prototype, "getGroup", (grouped: Grouped, _, key: unknown[]) => {
  const labels = Object.keys(grouped.colDict);
  const label = labels.find((each) => identityOf(grouped.keyToValue[each]) === identityOf(key));
  if (label === undefined) throw new OptionError(`getGroup: no group has the key ${listOf(key)}.`);
  return grouped.toDataFrame({ [label]: grouped.colDict[label] });
});

mend(prototype, "groupMathLog", (_: Grouped, compute, cells: unknown[], operation: string) => {
  const present = cells.filter((cell) => !isMissing(cell));
  if (operation === "count") return [present.length];
  const word = present.find((cell) => typeof cell === "string" && Number.isNaN(Number(cell)));
  if (word !== undefined) throw new DataError(`groupby cannot take the ${operation} of text, such as ${quote(word)}.`);
  if (operation.startsWith("cum")) return running(cells, operation.slice(3));
  if (present.length < (["std", "var"].includes(operation) ? 2 : 1)) return [operation === "sum" ? 0 : NaN];
  if (operation === "median") return [median(present.map(Number))];
  const picksOne = ["min", "max", "mode"].includes(operation);
  return compute(
    present.map((cell) => (picksOne && typeof cell !== "string" ? cell : Number(cell))),
    operation,
  );
});

// Danfo's copies the whole result for each group, and guesses the keys' types.
mend(prototype, "toDataFrame", (grouped: Grouped, _, groups: Groups) => {
  const names = Object.keys(Object.values(groups)[0] ?? {}).filter((name) => !grouped.keyCol.includes(name));
  const rows = grouped.colKeyDict(groups).flatMap((label) => {
    const [first = [null], ...others] = Object.values(groups[label]);
    if (others.some((cells) => cells.length !== first.length))
      throw new OptionError("agg cannot mix running totals, such as cumsum, with figures for a whole group.");
    return first.map((__, row) => [...grouped.keyToValue[label], ...names.map((name) => groups[label][name][row])]);
  });
  return newFrame(rows, [...grouped.keyCol, ...names]);
});

function groupsText(this: Grouped): string {
  const sizes = this.colKeyDict(this.colDict).map((label) => [
    ...this.keyToValue[label],
    Object.values(this.colDict[label])[0]?.length ?? 0,
  ]);
  const by = JSON.stringify(this.keyCol);
  return descriptionText({
    title: `${counted(sizes.length, "group")} by ${this.keyCol.join(", ")}`,
    blocks: [
      frameBlock(newFrame(sizes, [...this.keyCol, "(rows)"])),
      { kind: "note", text: `For a figure for each group, write table.summarise({ mean: "mean(x)" }, { by: ${by} }).` },
    ],
  });
}

Object.assign(prototype, { toString: groupsText, [Symbol.for("nodejs.util.inspect.custom")]: groupsText });

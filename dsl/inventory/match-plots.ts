import { isMissing, labelText } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { warn } from "../common/warn";
import { listOf, matchName, quote, suggestion } from "../common/wording";
import { repeatedIn, type Cell } from "../table/cells";
import { isLongCode, numberOf } from "../table/spelling";
import type { Table } from "../table/table";

const ID_NAME = /plot|(?:^|[^a-z])(?:cn|no|nr|number)$|id$/i;

type Keys = readonly Cell[] | Float64Array;

/** Each tree's plot, as a row position, or -1. The keys meet the columns `id`, else their namesakes, else the index. */
export function matchPlots(
  plots: Table,
  trees: Table,
  key: readonly string[],
  id?: readonly string[],
  caller = "tally",
): Int32Array {
  const keys = key.map((name) => trees.values(nameIn(trees, name, "trees", "key", caller)));
  const hasNamesakes = key.every((name) => matchName(name, plots.names) !== undefined);
  const columns = id ?? (hasNamesakes || key.length > 1 ? key : undefined);
  if (columns && columns.length !== key.length)
    throw new OptionError(`${caller}: id must name as many columns as key does, which is ${key.length}.`);
  const ids = columns?.map((name) => plots.cells(nameIn(plots, name, "plots", "id", caller))) ?? [plots.ids];
  const rows = rowsOf(ids, keys, caller);

  const matched = distinctIn(rows).add(-1).size - 1;
  const rival = columns && matched ? undefined : rivalColumn(plots, keys, matched);
  const met = columns ? `the plots' column ${listOf(columns)}` : plots.hasOwnIds ? "the plots' IDs" : "row numbers";
  const remedy = rival
    ? `The plots' column ${quote(rival)} holds such keys: give { id: ${quote(rival)} }.`
    : "Name the plots' column of IDs with { id }.";
  const first = (cells: Keys): string => listOf([...distinctIn(cells)].slice(0, 3));
  if (!matched && trees.rowCount && plots.rowCount)
    throw new DataError(
      `${caller}: no tree is on any plot. The trees' ${quote(key[0])} starts ${first(keys[0])}, but ${met} are ` +
        `${first(ids[0])} and so on. ${remedy}`,
    );
  if (rival && !plots.hasOwnIds)
    throw new OptionError(
      `${caller}: the plots have no IDs, so ${quote(key[0])} would be matched with their row numbers. ${remedy}`,
    );
  if (rival) warn(`${caller} matched ${quote(key[0])} with the plots' index, which may be only row numbers. ${remedy}`);
  return rows;
}

function nameIn(table: Table, name: string, what: string, option: string, caller: string): string {
  if (matchName(name, table.names) !== undefined) return name;
  const ifIndex = option === "id" && table.hasOwnIds ? " If it is their index, leave id out." : "";
  throw new OptionError(
    `${caller}: the ${what} have no column ${quote(name)} for ${option}. ${suggestion(name, table.names)}${ifIndex}`,
  );
}

function distinctIn(cells: ArrayLike<Cell>): Set<Cell> {
  const distinct = new Set<Cell>();
  for (let row = 0; row < cells.length; row++) if (!row || cells[row] !== cells[row - 1]) distinct.add(cells[row]);
  return distinct;
}

/** A column of the plots that suits the keys about as well as what they met, and would put the trees elsewhere. */
function rivalColumn(plots: Table, keys: readonly Keys[], matched: number): string | undefined {
  if (keys.length > 1) return undefined;
  const spelt = (cell: Cell): unknown => numberIn(cell) ?? cell;
  const wanted = new Set([...distinctIn(keys[0])].map(spelt));
  return plots.names.find((name) => {
    const cells = plots.cells(name).map(spelt);
    if (new Set(cells).size < cells.length || cells.every((cell, row) => cell === spelt(plots.ids[row]))) return false;
    const count = cells.filter((cell) => wanted.has(cell)).length;
    return count > 0 && count >= (ID_NAME.test(name) ? matched / 2 : matched);
  });
}

function rowsOf(ids: readonly (readonly Cell[])[], keys: readonly Keys[], caller: string): Int32Array {
  const exact = keys.length === 1 ? rowsOfPlainIds(ids[0]) : undefined;
  // Spelling out every ID is slow, and plain ones need it only for a key that is none of them.
  let plotAt = exact ? undefined : plotFinder(ids, keys, caller);
  const found = exact ?? new Map<Cell, number>();
  const rows = new Int32Array(keys[0].length);
  for (let row = 0; row < rows.length; row++) {
    // A plot's trees are usually listed together, so most need no look-up.
    let same = 0;
    while (row && same < keys.length && keys[same][row] === keys[same][row - 1]) same++;
    let plot = same === keys.length ? rows[row - 1] : found.get(keys[0][row]);
    if (plot === undefined) {
      plot = (plotAt ??= plotFinder(ids, keys, caller))(row);
      if (keys.length === 1) found.set(keys[0][row], plot);
    }
    rows[row] = plot;
  }
  return rows;
}

/** Each ID's row, if they are distinct, and all whole numbers or all text with no padding. */
function rowsOfPlainIds(ids: readonly Cell[]): Map<Cell, number> | undefined {
  if (!ids.every(Number.isSafeInteger) && !ids.every((id) => typeof id === "string" && id === id.trim()))
    return undefined;
  const rows = new Map<Cell, number>();
  ids.forEach((id, row) => rows.set(id, row));
  return rows.size === ids.length ? rows : undefined;
}

/** Gives the plot of the tree in a row, or -1, however its keys are spelt. */
function plotFinder(ids: readonly (readonly Cell[])[], keys: readonly Keys[], caller: string): (row: number) => number {
  const finders = ids.map((cells) => idFinder(cells, caller));
  const joined = (parts: (string | undefined)[]): string | undefined =>
    parts.includes(undefined) ? undefined : parts.join("\0");
  const ofPlots = ids[0].map((_, row) => joined(ids.map((cells) => textOf(cells[row], caller))));
  const repeated = repeatedIn(ofPlots).flatMap((text) => text?.replaceAll("\0", ", ") ?? []);
  if (repeated.length)
    throw new DataError(
      `${caller}: several plots have the ID ${listOf(repeated, 3)}, so their trees cannot be told apart. ` +
        `For remeasured plots give two columns, as in { key: ["plot", "year"] }.`,
    );
  const rowOf = new Map(
    ofPlots.flatMap((text, row) => (text === undefined ? [] : [[text as string | undefined, row]])),
  );
  return (row) => rowOf.get(joined(keys.map((cells, at) => finders[at](cells[row])))) ?? -1;
}

function textOf(cell: Cell, caller: string): string | undefined {
  if (typeof cell === "number" && Math.abs(cell) > Number.MAX_SAFE_INTEGER)
    throw new DataError(
      `${caller}: the key ${cell} has more digits than a number holds, so its last ones are lost. Keep such keys as text.`,
    );
  return isMissing(cell) ? undefined : labelText(cell).trim();
}

function numberIn(cell: Cell): number | undefined {
  if (typeof cell === "string") return isLongCode(cell.trim()) ? undefined : numberOf(cell.trim());
  return typeof cell === "number" && !Number.isNaN(cell) ? cell : undefined;
}

/** Gives the spelling of the ID that a key means: its own or, as 7 means "007", that of the one ID of its value. */
function idFinder(ids: readonly Cell[], caller: string): (key: Cell) => string | undefined {
  const texts = new Set(ids.map((id) => textOf(id, caller)));
  const byNumber = new Map<number | undefined, string[]>();
  for (const text of texts) {
    const number = numberIn(text ?? null);
    if (number !== undefined) byNumber.set(number, [...(byNumber.get(number) ?? []), text!]);
  }
  return (key) => {
    const text = textOf(key, caller);
    if (typeof key !== "number" && texts.has(text)) return text;
    const alike = byNumber.get(numberIn(key)) ?? [];
    if (alike.length < 2) return alike[0];
    throw new DataError(
      `${caller}: the key ${quote(key)} could be any of the plots ${listOf(alike)}. Spell it as the plots do, and read ` +
        `its column as text with { factors }.`,
    );
  };
}

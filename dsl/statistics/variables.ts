// What the statistics read: the columns of a table, one column, or the cells of a raster.
import { extremes, type Column, type Label } from "../common/columns";
import { DataError } from "../common/errors";
import { Random } from "../common/random";
import { warn } from "../common/warn";
import { counted, listOf } from "../common/wording";
import type { WorkOptions } from "../common/work";
import { isLogical, logicalValues } from "../expression/labels";
import { eachWindow } from "../raster/pipeline/collect";
import type { Raster } from "../raster/raster";
import { recyclePixels } from "../raster/recipe/spare-pixels";
import { columnOfBand } from "../raster/to-table";
import { valuesOfList } from "../table/cells";
import type { Series } from "../table/danfo";
import { isFrame } from "../table/describe-frame";
import { cellsOfList } from "../table/frame";
import { asColumn } from "../table/held-columns";
import { dataIn } from "../table/verbs/verbs";

/** One column: a Series, an array or a typed array. */
export type ColumnInput = Series | ArrayLike<Label | null | undefined>;

/** @internal */
export interface Variable extends Column {
  name: string;
}

/** @internal A list of records is a table. */
export function isColumnInput(value: unknown): value is ColumnInput {
  const first = Array.isArray(value) ? value[0] : undefined;
  return (
    !isFrame(value) &&
    valuesOfList(value) !== undefined &&
    (typeof first !== "object" || !first || first instanceof Date)
  );
}

/** @internal */
export const columnOf = (list: unknown, caller: string): Column => asColumn(cellsOfList(list, caller));

/** @internal A column's numbers, with true and false as 1 and 0. */
export function numbersOf(list: unknown, caller: string): Float64Array {
  const column = columnOf(list, caller);
  if (!column.levels?.length) return column.values;
  if (isLogical(column)) return logicalValues(column)!;
  const words = column.levels.filter((level) => typeof level === "string");
  throw new DataError(`${caller} needs numbers, but the column holds text (${listOf(words, 3)}).`);
}

/** @internal */
export function variablesOf(table: unknown, caller: string): Variable[] {
  const { names, columns, groups } = dataIn(table, caller);
  if (groups?.length)
    warn(`${caller} describes the whole table, not its groups. For a figure for each group, use summarise.`);
  return names.map((name, at) => ({ name, ...asColumn(columns[at]) }));
}

/** @internal */
export function numericOnly(variables: Variable[], caller: string): Variable[] {
  const numeric = variables.filter(({ levels }) => !levels);
  if (numeric.length) return numeric;
  throw new DataError(`${caller} needs numbers, but ${listOf(variables.map(({ name }) => name))} hold none.`);
}

/** @internal */
export const present = (values: Float64Array): Float64Array => values.filter((value) => value === value);

/** @internal The values that are held at once, over all bands. */
export const held = { most: 2 ** 24 };

/**
 * @internal The cells that have data in any band. Past `held.most`, a random half of those held is dropped, as often as
 * needed, so each cell has the same chance whatever share of the raster has data. `visit` sees every cell.
 */
export async function cellsOfRaster(
  raster: Raster,
  estimated: string,
  options: WorkOptions,
  visit?: (bands: Float64Array[]) => void,
): Promise<Variable[]> {
  const room = Math.min(raster.width * raster.height, Math.ceil(held.most / raster.bands.length));
  const lists = raster.bands.map(() => new Float64Array(room));
  const random = new Random(1);
  let [count, chance] = [0, 1];
  function halve(): void {
    let kept = 0;
    for (let cell = 0; cell < count; cell++) {
      if (random.next() < 0.5) continue;
      for (const list of lists) list[kept] = list[cell];
      kept++;
    }
    [count, chance] = [kept, chance / 2];
  }
  await eachWindow(raster, { ...options, task: "Reading" }, (_, bands) => {
    visit?.(bands);
    for (let cell = 0; cell < bands[0].length; cell++) {
      let first = 0;
      while (first < bands.length && Number.isNaN(bands[first][cell])) first++;
      if (first === bands.length) continue;
      while (count === room) halve();
      if (chance < 1 && random.next() >= chance) continue;
      for (let band = 0; band < bands.length; band++) lists[band][count] = bands[band][cell];
      count++;
    }
    recyclePixels(bands);
  });
  if (chance < 1) warn(`The raster is large, so ${estimated} come from a random sample of ${counted(count, "cell")}.`);
  return raster.bandInfo.map((band, at) => ({ name: band.name, ...columnOfBand(band, lists[at].subarray(0, count)) }));
}

/** @internal Whether a variable takes more than one value. */
export function varies(values: Float64Array): boolean {
  const [low, high] = extremes(values);
  return low < high;
}

import { pick, type Column } from "../common/columns";
import { DataError } from "../common/errors";
import { columnHints } from "../common/kinds";
import { checkOptions, checkValue, is } from "../common/options";
import { noteUnseededDraw } from "../common/repeated-draws";
import { warn } from "../common/warn";
import { counted } from "../common/wording";
import { workRules, type WorkOptions } from "../common/work";
import { categoriesOf } from "../expression/labels";
import { unusedName } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { frameHolding } from "../table/frame";
import { hintsOf, kindOf, type Band } from "./band";
import { collect } from "./pipeline/collect";
import { randomCells } from "./random-cells";
import type { Raster } from "./raster";
import { legendReader } from "./recipe/expression-op";

export interface RasterTableOptions extends WorkOptions {
  /** Begin the table with the coordinates of each cell's centre, `x` and `y`. Default true. */
  xy?: boolean;
}

export interface RasterSampleOptions extends RasterTableOptions {
  /** The same seed gives the same cells. Default 1. */
  seed?: number;
}

const MOST_VALUES = 1e8;
const tableRules = { xy: is.boolean, ...workRules };

/** A band's values as a column, which has labels if the band holds classes. */
export function columnOfBand(band: Band, values: Float64Array): Column {
  const column = band.levels
    ? legendReader(band.levels)(values)
    : kindOf(band) === "class"
      ? categoriesOf(values)
      : { values };
  columnHints.set(column, hintsOf(band));
  return column;
}

function tableOf(
  raster: Raster,
  columns: Float64Array,
  rows: Float64Array,
  bands: Float64Array[],
  xy = true,
): DataFrame {
  const { transform: t, bandInfo } = raster;
  const taken = new Set(raster.bands);
  const centres = (xy ? [0, 3] : []).map((at) => ({
    values: columns.map((column, cell) => t[at] + (column + 0.5) * t[at + 1] + (rows[cell] + 0.5) * t[at + 2]),
  }));
  return frameHolding({
    names: [...(xy ? ["x", "y"] : []).map((name) => unusedName(name, taken)), ...raster.bands],
    columns: [...centres, ...bands.map((values, band) => columnOfBand(bandInfo[band], values))],
    rowCount: rows.length,
  });
}

export async function allCells(raster: Raster, options: RasterTableOptions): Promise<DataFrame> {
  checkOptions("toTable", options, tableRules);
  const { width, height, recipe } = raster;
  if (width * height * (raster.bands.length + 2) > MOST_VALUES)
    throw new DataError(
      `toTable: ${counted(width * height, "cell")} of ${counted(raster.bands.length, "band")} are too many for a table. ` +
        "Take some with await raster.sample(100000), or a part with crop.",
    );
  const bands = raster.bands.map(() => new Float64Array(width * height));
  await collect(recipe, bands, { ...options, task: "Reading" });
  const cells = bands[0].map((_, cell) => cell).filter((cell) => bands.some((values) => !Number.isNaN(values[cell])));
  const [columns, rows] = [cells.map((cell) => cell % width), cells.map((cell) => Math.floor(cell / width))];
  return tableOf(
    raster,
    columns,
    rows,
    bands.map((values) => pick(values, cells)),
    options.xy,
  );
}

export async function sampleCells(raster: Raster, n: number, options: RasterSampleOptions): Promise<DataFrame> {
  checkValue(
    "sample",
    "the number of cells",
    n,
    is.integer(1, Math.floor(MOST_VALUES / 2 / (raster.bands.length + 3))),
  );
  checkOptions("sample", options, { ...tableRules, seed: is.seed });
  const { seed = 1, xy, ...work } = options;
  const { columns, rows, bands } = await randomCells(raster, { ...work, task: "Sampling", count: n, seed, stream: 0 });
  if (rows.length < n)
    warn(
      `sample: only ${counted(rows.length, "cell has", "cells have")} data in every band, so the table has all of them.`,
    );
  else if (options.seed === undefined) noteUnseededDraw([raster.grid, n, raster.bands, bands.map(([value]) => value)]);
  return tableOf(raster, columns, rows, bands, xy);
}

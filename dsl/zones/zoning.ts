import type { RowId } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { is } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import type { WorkOptions } from "../common/work";
import { boxOf, type Shapes } from "../geometry/shapes";
import type { Grid, Window } from "../raster/grid";
import { requireSameGrid } from "../raster/grids";
import { labeller, repeatsLabels } from "../raster/legend";
import { gatherWindows } from "../raster/pipeline/collect";
import { placePolygons } from "../raster/prepare/place-polygons";
import { Raster } from "../raster/raster";
import { WINDOW_SIDE, windowsOf } from "../raster/windows";
import { repeatedIn } from "../table/cells";
import { Polygons } from "../table/polygons";
import { distinctValues } from "./gatherers";

/** Polygons in any CRS, or one band of IDs on the raster's grid. */
export type Zones = Polygons | Raster;

export const isZones = is.rule(
  "Polygons, as readPolygons gives, or a Raster of IDs",
  (value) => value instanceof Polygons || value instanceof Raster,
);

/** Zones, laid on a grid. With neither `shapes` nor `band`, the one zone is the whole grid. */
export interface Zoning {
  /** Begins messages. */
  caller: string;
  /** All different. A zone is known by its position here. */
  ids: RowId[];
  grid: Grid;
  /** Those that a zone may touch, row by row. */
  windows: Window[];
  /** Polygons, in columns and rows. */
  shapes?: Shapes;
  /** A band of IDs, and each zone's value in it. */
  band?: { raster: Raster; values: Float64Array };
}

const MOST_IDS = 2_000_000;

/** Lays zones on a raster's grid. A band of IDs is read through, to find them. */
export async function zoningOf(
  zones: Zones | undefined,
  raster: Raster,
  caller: string,
  options: WorkOptions = {},
): Promise<Zoning> {
  const grid = zones instanceof Raster ? requireSameGrid([raster, zones], caller) : raster.grid;
  // Polygons lend their CRS to a raster that has none.
  const crs = grid.crs ?? zones?.crs ?? null;
  if (crs === null) warn(`${caller}: the raster has no CRS, so for hectares its units were taken to be metres.`);
  const whole = { caller, ids: ["all"], grid: { ...grid, crs }, windows: windowsOf(grid) };
  if (!zones) return whole;
  return zones instanceof Raster ? bandZoning(zones, whole, options) : polygonZoning(zones, whole);
}

function polygonZoning(polygons: Polygons, { caller, grid, windows }: Zoning): Zoning {
  const { ids } = polygons.table(caller);
  if (new Set(ids).size < ids.length)
    throw new DataError(`${caller}: each zone needs an ID of its own, but these repeat: ${listOf(repeatedIn(ids))}.`);
  const shapes = placePolygons(polygons, grid);
  const across = Math.ceil(grid.width / WINDOW_SIDE);
  const isTouched = new Uint8Array(windows.length);
  const { coordinates, ringStarts, boxes, shapeStarts, partStarts } = shapes;
  const touch = (box: ArrayLike<number>, at: number): void => {
    if (!(box[at] < grid.width && box[at + 2] > 0)) return;
    const left = Math.floor(Math.max(box[at], 0) / WINDOW_SIDE);
    const right = Math.ceil(Math.min(box[at + 2], grid.width) / WINDOW_SIDE);
    const bottom = box[at + 1] < grid.height ? Math.min(box[at + 3], grid.height) / WINDOW_SIDE : 0;
    for (let row = Math.floor(Math.max(box[at + 1], 0) / WINDOW_SIDE); row < bottom; row++)
      for (let column = left; column < right; column++) isTouched[row * across + column] = 1;
  };
  for (let shape = 0; shape < ids.length; shape++) {
    const first = partStarts[shapeStarts[shape]];
    const end = partStarts[shapeStarts[shape + 1]];
    if (end === first + 1) touch(boxes, 4 * shape);
    else
      for (let ring = first; ring < end; ring++) touch(boxOf(coordinates, ringStarts[ring], ringStarts[ring + 1]), 0);
  }
  if (ids.length && !isTouched.includes(1))
    warn(`${caller}: none of the zones lies on the raster. Check the extent and the CRS of each.`);
  return { caller, ids, grid, windows: windows.filter((_, position) => isTouched[position]), shapes };
}

async function bandZoning(raster: Raster, { caller, grid, windows: all }: Zoning, work: WorkOptions): Promise<Zoning> {
  if (raster.bands.length > 1)
    throw new OptionError(
      `${caller}: the zones must be one band of IDs, not ${counted(raster.bands.length, "band")}. Choose it with select.`,
    );
  const found = new Set<number>();
  const windows: Window[] = [];
  const refuse = (what: string): DataError =>
    new DataError({
      code: "not-zone-ids",
      verb: caller,
      text: `the zones' band ${quote(raster.bands[0])} holds ${what}, so it is not a band of IDs.`,
      advice: "The raster to measure comes first, and the zones after it.",
    });
  await gatherWindows(raster.recipe, all, distinctValues, { ...work, task: "Finding zones" }, ([values], window) => {
    if (values.length) windows.push(window);
    for (const value of values) {
      if (!Number.isInteger(value)) throw refuse(`numbers such as ${value}`);
      if (found.add(value).size > MOST_IDS) throw refuse(`more than ${counted(MOST_IDS, "value")}`);
    }
  });
  const values = Float64Array.from(found).sort();
  const labels = Array.from(values, labeller(repeatsLabels(raster.bandInfo[0]) ? new Map() : raster.levels()));
  const ids = labels.map((label) => (typeof label === "boolean" ? String(label).toUpperCase() : label));
  // A value that the legend leaves out may spell another's label.
  const areDistinct = new Set(ids).size === ids.length;
  return { caller, ids: areDistinct ? ids : [...values], grid, windows, band: { raster, values } };
}

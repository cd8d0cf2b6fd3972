import { extremes, range } from "../common/columns";
import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { transformer } from "../crs/transformer";
import { extentOf } from "../raster/grids";
import { thinnedNow } from "../raster/pipeline/thinned-now";
import { cellToMap } from "../raster/prepare/placement";
import type { Raster } from "../raster/raster";
import { thinToFit } from "../raster/recipe/thin";
import type { Location } from "../table/table";

/** Sides of the even sample of cells: the second serves a raster that is mostly empty. */
const SIDES = [80, 500];
const ENOUGH_CELLS = 400;
const PATIENCE_MS = 30_000;

const sampled = new WeakMap<Raster, number[][]>();

/** Where an even sample of a raster's cells with data lie, in the plots' CRS. Plots without one are in the raster's. */
export function mapCells(raster: Raster, plots: Location): Location {
  if (!sampled.has(raster)) sampled.set(raster, cellsWithData(raster));
  const knowsBoth = plots.crs !== null && raster.crs !== null;
  if (!knowsBoth) requireSameGround(raster, plots);
  const move = knowsBoth ? transformer(raster.crs, plots.crs) : transformer(null, null);
  const cells = sampled
    .get(raster)!
    .map(([x, y]) => move(x, y))
    .filter(([x, y]) => Number.isFinite(x + y));
  if (!cells.length)
    throw new DataError("like: the raster has no cell with data. Give the raster that is to be mapped.");
  const [x, y] = [0, 1].map((axis) => Float64Array.from(cells, (cell) => cell[axis]));
  return { x, y, crs: plots.crs ?? raster.crs };
}

function cellsWithData(raster: Raster): number[][] {
  let cells: number[][] = [];
  for (const side of SIDES) {
    const read = thinnedNow(raster, side) ?? thinnedNow(raster.select(raster.bands[0]), side, PATIENCE_MS);
    if (!read)
      warn(
        "like: this raster cannot be read at once, so its whole extent is used as the mapped area. " +
          "If much of it has no data, write a band of it to a file and give that.",
      );
    const { width, height, transform } = read?.grid ?? thinToFit(raster.recipe, side).grid;
    const toMap = cellToMap(transform);
    cells = range(width * height)
      .filter((cell) => !read?.bands.some((band) => Number.isNaN(band[cell])))
      .map((cell) => toMap((cell % width) + 0.5, Math.floor(cell / width) + 0.5));
    if (!read || cells.length >= ENOUGH_CELLS || Math.max(raster.width, raster.height) <= side) break;
  }
  return cells;
}

/** Without both CRSs, plots that lie nowhere near the raster are more likely in other units than far away. */
function requireSameGround(raster: Raster, plots: Location): void {
  const { xmin, xmax, ymin, ymax } = extentOf(raster);
  const apart = (values: Float64Array, from: number, to: number): boolean => {
    const [low, high] = extremes(values);
    return Math.max(low - to, from - high) > 10 * Math.max(high - low, to - from);
  };
  if (apart(plots.x, xmin, xmax) || apart(plots.y, ymin, ymax))
    throw new DataError(
      "like: the plots' coordinates lie nowhere near the raster, and they cannot be reprojected without a CRS for " +
        "both. Name the plots' with points(table, { crs }).",
    );
}

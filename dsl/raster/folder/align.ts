// Brings layers to one grid, choosing for each band how it is resampled.
import { GridError } from "../../common/errors";
import { groupBy } from "../../common/group-by";
import { adviceFor } from "../../common/message";
import { quote } from "../../common/wording";
import { kindOf, type Band } from "../band";
import { gridText, sameGrid } from "../grids";
import { windowOn } from "../pieces/mosaic";
import type { ResampleMethod } from "../prepare/footprints";
import { matchExtent } from "../prepare/match";
import { betweenGrids, routeOf } from "../prepare/placement";
import type { Raster } from "../raster";
import { seemsCoded } from "../seems-coded";
import { stack } from "../stack";

/** What was done to some bands. With `"extent"` they were only cut or padded, and keep their values. */
export interface Change {
  bands: string[];
  method: ResampleMethod | "extent";
  /** Whether they were taken for class codes by their values, for want of a legend. */
  guessed: boolean;
}

/** Cells whose areas differ by less than this are of one size, as projections stretch them a little. */
const SAME_SIZE = 1.02;
/** A cell that covers this many of a layer's takes their mean or mode. */
const MANY_CELLS = 3.9;

/** How many cells of `other` the middle cell of a raster covers. */
function cellsCovered(raster: Raster, other: Raster): number {
  const mapping = betweenGrids(raster, routeOf(raster, other), other);
  const [column, row] = [raster.width / 2, raster.height / 2];
  const [[x, y], right, below] = [mapping(column, row), mapping(column + 1, row), mapping(column, row + 1)];
  return Math.abs((right[0] - x) * (below[1] - y) - (right[1] - y) * (below[0] - x));
}

/** How many times as large the cells of `a` are as those of `b`. It is measured where both have a place. */
const sizeRatio = (a: Raster, b: Raster): number =>
  [cellsCovered(a, b), 1 / cellsCovered(b, a)].find((ratio) => ratio > 0 && ratio < Infinity) ?? 1;

/** The position of the raster with the largest cells. Among equals it is the first on the grid that most of them have. */
export function coarsestOf(rasters: readonly Raster[]): number {
  const largest = rasters.reduce((best, raster) => (sizeRatio(raster, best) > 1 ? raster : best));
  const equals = rasters.filter((raster) => sizeRatio(largest, raster) < SAME_SIZE);
  const grids = groupBy(equals, (raster) => equals.find((other) => sameGrid(other, raster)));
  return rasters.indexOf(grids.sort((a, b) => b.length - a.length)[0][0]);
}

async function changeFor(raster: Raster, info: Band, coarsens: boolean, check: () => void): Promise<Change> {
  const change = (method: ResampleMethod, guessed = false): Change => ({ bands: [info.name], method, guessed });
  if (kindOf(info) === "class") return change(coarsens ? "mode" : "nearest");
  if (kindOf(info) === "angle") return change("nearest");
  // Unlike the mode, the nearest cell does no harm if they are numbers after all.
  if (!info.kind && (await seemsCoded(raster.select(info.name), check))) return change("nearest", true);
  return change(coarsens ? "mean" : "bilinear");
}

export interface Named {
  name: string;
  raster: Raster;
}

/** Puts a layer on the grid of a reference. */
export async function aligned(
  layer: Named,
  reference: Named,
  caller: string,
  check: () => void,
): Promise<[Raster, Change[]]> {
  const [{ raster }, { raster: model }] = [layer, reference];
  if (sameGrid(raster, model)) return [raster, []];
  const changes: Change[] = [];
  if (windowOn(model, raster)) changes.push({ bands: [...raster.bands], method: "extent", guessed: false });
  else
    for (const band of raster.bandInfo)
      changes.push(await changeFor(raster, band, sizeRatio(model, raster) > MANY_CELLS, check));
  const merged = mergedChanges(changes);
  try {
    const parts = merged.map(({ bands, method }) =>
      matchExtent(raster.select(bands), model, { method: method === "extent" ? undefined : method }),
    );
    return [stack(parts).select(raster.bands), merged];
  } catch (error) {
    if (!(error instanceof GridError)) throw error;
    throw new GridError({
      code: "layers-apart",
      text:
        `two layers do not overlap.\n` +
        [reference, layer].map(({ name, raster }) => `  ${quote(name)}: ${gridText(raster)}\n`).join("") +
        `Check the CRS of each, or leave one out with ${adviceFor("layers-or-bands", "layers or bands")}. If they are pieces of one layer, join them ${adviceFor("join-pieces", "with mosaic([a, matchResolution(b, a)])")}.`,
      verb: caller,
    });
  }
}

/** One change for each way that bands were treated. */
export function mergedChanges(changes: readonly Change[]): Change[] {
  return groupBy(changes, ({ method, guessed }) => `${method} ${guessed}`).map((group) => ({
    ...group[0],
    bands: group.flatMap(({ bands }) => bands),
  }));
}

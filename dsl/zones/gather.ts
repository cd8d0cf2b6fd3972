import { warn } from "../common/warn";
import { counted, listOf } from "../common/wording";
import { areaWithin, outlineOf } from "../geometry/outline";
import { partsOf, signedArea, type Part } from "../geometry/shapes";
import type { Window } from "../raster/grid";
import { gatherWindows } from "../raster/pipeline/collect";
import type { PassOptions } from "../raster/pipeline/pass";
import type { Raster } from "../raster/raster";
import { cellAreasOf } from "./cell-areas";
import { byZone, type Reduce } from "./gatherers";
import type { Zoning } from "./zoning";

export type { Cover, ZoneCells } from "./cover";

/** A way to sum up zones. A worker thread finds it as the export `name` of `file`. */
export interface ZoneReducer<Params> {
  readonly file: string;
  readonly name: string;
  setUp(params: Params): Reduce;
}

/** Defines a way to sum up zones. Export it from `file` as `name`. `setUp` runs once on each thread of a pass. */
export function defineZoneReducer<Params>(
  file: string,
  name: string,
  setUp: ZoneReducer<Params>["setUp"],
): ZoneReducer<Params> {
  return { file, name, setUp };
}

/**
 * Runs a reducer on each window of a raster that a zone touches, and hands its arrays to `consume`, in the same order
 * at any thread count. `params` must be plain data.
 */
export async function gatherZones<Params>(
  raster: Raster,
  zoning: Zoning,
  { file, name }: ZoneReducer<Params>,
  params: Params,
  options: PassOptions,
  consume: (arrays: Float64Array[], window: Window) => void,
): Promise<void> {
  const { grid, windows, shapes, band } = zoning;
  const recipes = band ? [raster.recipe, band.raster.recipe] : [raster.recipe];
  const recipe = {
    grid: raster.grid,
    bands: recipes.flatMap(({ bands }) => bands),
    channels: recipes.flatMap(({ channels }) => channels),
  };
  const reducer = { file, name, params };
  const plan = { transform: grid.transform, areas: cellAreasOf(grid), shapes, values: band?.values, reducer };
  const crossed = new Set<number>();
  await gatherWindows(recipe, windows, byZone(plan), options, ([crossedHere, ...arrays], window) => {
    if (!crossedHere) return;
    for (const zone of crossedHere) crossed.add(zone);
    consume(arrays, window);
  });
  const tangled = [...crossed].filter((zone) => isTangled(partsOf(shapes!, zone))).sort((a, b) => a - b);
  if (tangled.length)
    warn(
      `${zoning.caller}: the boundary crosses itself in ${counted(tangled.length, "zone")} ` +
        `(${listOf(tangled.map((zone) => zoning.ids[zone]))}). What a ring encloses an odd number of times was counted, ` +
        "as a GIS draws it, and overlapping parts once. If that is not meant, repair the polygons in a GIS.",
    );
}

/** Whether crossings matter to a shape's area. Many layers have tiny loops, which do not. */
function isTangled(parts: readonly Part[]): boolean {
  const areas = parts.flatMap((rings) =>
    rings.map((ring, position) => Math.abs(signedArea(ring)) * (position ? -1 : 1)),
  );
  const covered = areaWithin(outlineOf(parts, -Infinity, Infinity));
  return Math.abs(areas.reduce((sum, area) => sum + area, 0) - covered) > 0.001 * covered;
}

import { DataError } from "../../common/errors";
import { checkValue, is } from "../../common/options";
import { bandsFor, pixelPredictors, placedOn, warnOfPixels } from "../../mapping/pixel-predictors";
import { runPass, withWork } from "../../raster/pipeline/pass";
import { cellAt, ontoGrid, routeOf } from "../../raster/prepare/placement";
import type { Raster } from "../../raster/raster";
import { Points } from "../../table/points";
import { explainedTargets, explainNew, type ExplainOptions } from "./explain";
import type { Explanation } from "./explanation";
import type { KnnModel } from "../kinds/knn-model";
import { pixelDesignOf } from "../maps/map-model";

/** A location: x and y in the raster's CRS, or `Points` of one point in any CRS. */
export type ExplainedPlace = readonly [x: number, y: number] | { x: number; y: number } | Points;

function coordinatesOf(place: unknown): unknown[] {
  if (place instanceof Points) return [...place.x, ...place.y];
  if (Array.isArray(place)) return place;
  // Any other key, such as a CRS, would be silently of no effect.
  const { x, y, ...rest } = Object(place) as Record<string, unknown>;
  return "crs" in rest ? [] : [x, y];
}

const isPlace = is.rule("[x, y] in the raster's CRS, or Points of one point in any CRS", (value) => {
  const coordinates = coordinatesOf(value);
  return coordinates.length === 2 && coordinates.every(Number.isFinite);
});

/** Explains what `map` gives in the cell at a location, whose predictors it reads as `map` does. */
export async function explainPlace(
  model: KnnModel,
  place: ExplainedPlace,
  raster: Raster,
  options: ExplainOptions,
): Promise<Explanation> {
  checkValue("explain", "the place", place, isPlace);
  const targets = explainedTargets(model, options);
  const [x, y] = coordinatesOf(place) as number[];
  const subject = `the cell at ${[x, y].map((value) => Number(value.toPrecision(9))).join(", ")}`;
  const [left, top] = ontoGrid(place instanceof Points ? routeOf(place, raster) : null, raster)(x, y).map(cellAt);
  if (!(left >= 0 && top >= 0 && left < raster.width && top < raster.height))
    throw new DataError(
      `explain: ${subject} is outside the raster. Give x then y in the raster's CRS or, for another CRS, points([{ x, y }], { crs }).`,
    );

  const design = placedOn(raster.grid, pixelDesignOf(model.training), model.training.data.donors);
  const bands = bandsFor(design.design, raster, "explain");
  const windows = [{ left, top, width: 1, height: 1 }];
  let pixels: Float64Array[] = [];
  await withWork(1, { ...options, task: "Extracting" }, (work) =>
    runPass<Float64Array>({ recipe: bands.recipe, windows, work, options }, (_, read) => {
      pixels = read.bands.map((values) => values.slice(0, 1));
    }),
  );
  const counts = new Map<string, number>();
  const predictors = pixelPredictors(design, bands.bandInfo)(
    pixels,
    (key, count) => counts.set(key, count),
    windows[0],
  );
  warnOfPixels(design, counts);
  return explainNew(model, predictors, subject, targets, options);
}

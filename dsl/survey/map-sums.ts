import type { WorkOptions } from "../common/work";
import { bytesOnThread } from "../estimators/fitted";
import type { Target } from "../estimators/training-data";
import { donorCount } from "../mapping/donors";
import { lazyMap } from "../mapping/map";
import { threadsThatFit } from "../mapping/thread-limit";
import { KnnModel } from "../models/kinds/knn-model";
import { pixelDesignOf } from "../models/maps/map-model";
import type { Model } from "../models/model";
import { legendFor } from "../raster/legend";
import { cellAt, mapToCell } from "../raster/prepare/placement";
import type { Raster } from "../raster/raster";
import type { Location } from "../table/table";
import { coveredShares } from "../zones/covered";
import { gatherZones } from "../zones/gather";
import { ZoneSums } from "../zones/sums";
import type { Zoning } from "../zones/zoning";
import { mapReducer } from "./map-reducer";
import { PlotWeights } from "./plot-weights";
import type { MappedZones } from "./survey";
import type { Transform } from "./transforms";

/** What a model predicts, and how that is turned back into the variable that is wanted. */
export interface Mapped {
  target: Target;
  transform?: Transform;
}

export interface MapSumsOptions extends WorkOptions {
  mask?: Raster;
  written?: Raster;
  /** Changes the lazy map before it is summed. */
  adapt?(map: Raster): Raster;
}

/** All that one pass over a model's map tells of some zones. */
export interface MapSums {
  zones: MappedZones;
  /** For each variable, its mean in each zone or, for a class, each level's share. */
  means: Float64Array[][];
  /** Whether the map has data in each plot's cell. Only cells near a zone are looked at. */
  isMapped: Uint8Array;
  weights?: PlotWeights;
}

/**
 * Maps the windows that the zones touch, and keeps only their sums. The plots' `location` is in the raster's CRS.
 * A map of the variables that is already `written` is read instead, and gives no weights.
 */
export async function sumMap(
  model: Model,
  variables: readonly Mapped[],
  raster: Raster,
  zoning: Zoning,
  location: Pick<Location, "x" | "y"> | undefined,
  { mask, written, adapt = (map) => map, ...work }: MapSumsOptions,
): Promise<MapSums> {
  const { fitted, training } = model;
  const { data } = training;
  const donors = model instanceof KnnModel && !written ? donorCount(model.estimator.aggregation) : 0;
  const targets = [...new Set(variables.map(({ target }) => target))];
  const map =
    written ??
    lazyMap(
      { fitted, data, targets },
      pixelDesignOf(training),
      raster,
      donors ? ["response", "donors"] : ["response"],
      mask,
    );

  const toCell = mapToCell(zoning.grid.transform);
  const cells = data.ids.map((_, row) =>
    location ? toCell(location.x[row], location.y[row]).map(cellAt) : [NaN, NaN],
  );
  const [columns, rows] = [0, 1].map((axis) => Float64Array.from(cells, (cell) => cell[axis]));
  const planned = variables.map(({ target, transform }) => ({
    band: targets.indexOf(target),
    isClass: Boolean(target.levels),
    transform,
  }));
  const advice = (band: number): string => `Leave ${variables[band].target.name} out of variables.`;
  const sums = new ZoneSums(
    zoning.ids.length,
    planned.map(({ isClass }) => isClass),
    advice,
  );
  const [isMapped, weights] = [new Uint8Array(cells.length), new PlotWeights(cells.length)];
  const threads = threadsThatFit(work, bytesOnThread(fitted, data), map.bands.length);
  const options = { ...work, threads, task: "Estimating" };
  await gatherZones(
    adapt(map),
    zoning,
    mapReducer,
    { variables: planned, targets: targets.length, donors, columns, rows },
    options,
    ([ofZones, plots, ofPlots]) => {
      sums.add(ofZones);
      for (const plot of plots) isMapped[plot] = 1;
      weights.addPacked(ofPlots);
    },
  );

  const means = sums.bands.map(({ totals, classes, hectares }, band) => {
    const { levels } = variables[band].target;
    const areas = levels && Array.from(legendFor(levels).pixelValues, (value) => classes.get(value));
    return (areas ?? [totals]).map((amounts) => hectares.map((area, zone) => (amounts?.[zone] ?? 0) / area));
  });
  const counts = sums.hectares.map((_, zone) => Math.max(...sums.bands.map((band) => band.cells[zone])));
  return {
    zones: { ids: zoning.ids, hectares: sums.hectares, cells: counts, ...coveredShares(zoning, sums) },
    means,
    isMapped,
    weights: donors ? weights : undefined,
  };
}
